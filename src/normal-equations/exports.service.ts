import { Injectable } from '@nestjs/common';
import { type Call, Compute, contentHash, Download, notFound } from '../platform/index.js';
import { type Adjustments, isAdjusted, type UnknownNames } from '../vlbi/combination/adjust.js';
import { VERSION } from '../vlbi/data/version.js';
import type { EstimatesJson } from './equations-json.js';
import { adjustedSinexTask, estimatesTask, jsonTask } from './export-tasks.js';
import type { StoredEquations } from './normal-equations.entity.js';
import type { AdjustedInput, EquationsFilter, EstimatesInput } from './normal-equations.schemas.js';
import { NormalEquationsService, rankSql } from './normal-equations.service.js';
import { sinexArchive } from './sinex-archive.js';
import { sinexDownload, unpackSinex } from './sinex-download.js';

export const TAR_TYPE = 'application/x-tar';

const adjustmentsOf = ({ epoch, apriori, fix, reduce }: Adjustments): Adjustments => ({ epoch, apriori, fix, reduce });

/** What is computed on request can differ between versions. */
const etagOf = (...parts: unknown[]): string => contentHash(Buffer.from(JSON.stringify([VERSION, ...parts])));

/** Normal equations on their way out. */
@Injectable()
export class ExportsService {
  constructor(
    private readonly equations: NormalEquationsService,
    private readonly compute: Compute,
  ) {}

  async sinexFile(input: AdjustedInput, gzip: boolean, call: Call): Promise<Download> {
    const row = await this.equations.get(input.id, call.caller);
    const etag = isAdjusted(input) ? etagOf(row.id, adjustmentsOf(input)) : row.sha256;
    return sinexDownload(row.fileName, etag, () => this.requiredSinex(row, input, call), gzip);
  }

  async sinexText(input: AdjustedInput, call: Call): Promise<string> {
    const row = await this.equations.get(input.id, call.caller);
    return (await unpackSinex(await this.requiredSinex(row, input, call))).toString('latin1');
  }

  async jsonFile(input: AdjustedInput, call: Call): Promise<Download> {
    const { id, fileName } = await this.equations.get(input.id, call.caller);
    const etag = etagOf(id, 'json', adjustmentsOf(input));
    const options = { contentType: 'application/json', fileName: fileName.replace(/snx$/, 'json'), etag };
    return new Download(() => this.jsonText(input, call), options);
  }

  async jsonText(input: AdjustedInput, { caller, signal }: Call): Promise<string> {
    const { id } = await this.equations.get(input.id, caller);
    const packed = await this.equations.content(id, ['outline', 'numbers']);
    return this.compute.run(jsonTask, { packed, adjustments: adjustmentsOf(input) }, { signal });
  }

  async estimates(input: EstimatesInput, { caller, signal }: Call): Promise<EstimatesJson> {
    const { id } = await this.equations.get(input.id, caller);
    const packed = await this.equations.content(id, ['outline', 'numbers']);
    const datum = { stations: input.datumStations, sources: input.datumSources };
    const task = { packed, adjustments: adjustmentsOf(input), datum, wanted: input.constraints };
    return this.compute.run(estimatesTask, task, { signal });
  }

  async upload(id: string, { caller }: Call): Promise<Download> {
    const { uploadHash, fileName } = await this.equations.get(id, caller);
    if (!uploadHash) throw notFound('uploaded file of the normal equations', id);
    const options = { contentType: 'application/octet-stream', fileName, etag: uploadHash };
    return new Download(async () => (await this.equations.content(id, ['upload'])).upload!, options);
  }

  async archive(input: EquationsFilter & Adjustments, call: Call): Promise<Download> {
    const query = await this.equations.select(input, call.caller);
    const own = (property: string): string => `${query.alias}.${property}`;
    const rows = await query
      .select(['id', 'fileName', 'createdAt', 'label'].map(own))
      .orderBy(own('start'))
      .addOrderBy(rankSql(query.alias), 'DESC')
      .getMany();
    const etag = etagOf(
      rows.map(({ id }) => id),
      adjustmentsOf(input),
    );
    const content = async (): Promise<AsyncIterable<Uint8Array>> => {
      // A mistake in the adjustments mostly shows in the first file, while it can still be answered with a 4xx.
      const first = rows.length > 0 ? await this.gzippedSinex(rows[0], input, 'ignore', call) : undefined;
      return sinexArchive(rows, async (row) =>
        row === rows[0] ? first : this.gzippedSinex(row, input, 'ignore', call),
      );
    };
    return new Download(content, { contentType: TAR_TYPE, fileName: 'normal-equations.tar', etag });
  }

  private async requiredSinex(row: StoredEquations, adjustments: Adjustments, call: Call): Promise<Uint8Array> {
    const bytes = await this.gzippedSinex(row, adjustments, 'refuse', call);
    if (!bytes) throw notFound('normal equations', row.id);
    return bytes;
  }

  /** Undefined if the equations have been deleted meanwhile. */
  private async gzippedSinex(
    { id, label, createdAt: created }: StoredEquations,
    input: Adjustments,
    unknownNames: UnknownNames,
    { signal }: Call,
  ): Promise<Uint8Array | undefined> {
    if (!isAdjusted(input)) return (await this.equations.contents([id], ['sinex'])).at(0)?.sinex;
    const [packed] = await this.equations.contents([id], ['outline', 'numbers']);
    const task = { packed, adjustments: adjustmentsOf(input), label, created, unknownNames };
    return packed && this.compute.run(adjustedSinexTask, task, { signal });
  }
}
