import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { type Caller, Compute, containerLimits, contentHash, newResource, type Upload } from '../platform/index.js';
import { asBuffer } from '../vlbi/formats/text.js';
import { checkPositionsTask } from './frame.tasks.js';
import { PositionFile } from './position-file.entity.js';

@Injectable()
export class PositionFilesService {
  constructor(
    private readonly database: DataSource,
    private readonly compute: Compute,
  ) {}

  /** Nothing is stored unless the whole file can be read. If the owner has the file already, it returns that one. */
  async upload({ bytes, fileName }: Upload, caller: Caller): Promise<PositionFile & { isNew: boolean }> {
    const summary = await this.compute.run(checkPositionsTask, { bytes, fileName, limits: containerLimits() });
    const identity = { contentHash: contentHash(bytes), ownerId: caller.ownerId };
    const row = {
      ...newResource(caller),
      ...identity,
      ...summary,
      fileName: fileName ?? 'positions',
      sizeBytes: bytes.length,
    };
    const { manager } = this.database;
    const insertion = manager
      .createQueryBuilder()
      .insert()
      .into(PositionFile)
      .values({ ...row, bytes: asBuffer(bytes) });
    await insertion.orIgnore().updateEntity(false).execute();
    const stored = await manager.findOneByOrFail(PositionFile, identity);
    return { ...stored, isNew: stored.id === row.id };
  }

  async bytes({ id }: PositionFile): Promise<Buffer> {
    return (
      await this.database.manager.findOneOrFail(PositionFile, { where: { id }, select: { id: true, bytes: true } })
    ).bytes;
  }
}
