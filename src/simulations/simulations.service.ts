import { Injectable } from '@nestjs/common';
import { DataSource, In } from 'typeorm';
import { decodeCursor, type Page, toPage } from '../platform/index.js';
import type { ScheduledScan } from '../vlbi/simulation/scheduling/schedule.js';
import type { Truth } from '../vlbi/simulation/truth.js';
import { SessionTruth, StoredSchedule } from './simulation.entity.js';
import type { ScanFilter } from './simulations.schemas.js';
import { scansFormat, truthFormat } from './stored-formats.js';

/** Reads the large parts of schedules and simulations. The caller has checked that they may be seen. */
@Injectable()
export class SimulationsService {
  constructor(private readonly database: DataSource) {}

  async scheduleBytes(id: string, part: 'scans' | 'ngs'): Promise<Buffer> {
    const select = { id: true, [part]: true };
    return (await this.database.manager.findOneOrFail(StoredSchedule, { where: { id }, select }))[part];
  }

  async scans(scheduleId: string): Promise<ScheduledScan[]> {
    return scansFormat.decode(await this.scheduleBytes(scheduleId, 'scans'));
  }

  async scanPage(scheduleId: string, { station, source, limit, cursor }: ScanFilter): Promise<Page<ScheduledScan>> {
    const after = cursor ? Number(decodeCursor(cursor, 1)[0]) : -1;
    const scans = await this.scans(scheduleId);
    const matches = (scan: ScheduledScan, index: number): boolean =>
      index > after &&
      (!source || scan.source === source) &&
      (!station || scan.pointings.some((pointing) => pointing.station === station));
    return toPage(scans.filter(matches).slice(0, limit + 1), limit, (scan) => [scans.indexOf(scan)]);
  }

  /** Null for a session that was not simulated here. */
  async truths(sessionIds: readonly string[]): Promise<(Truth | null)[]> {
    const rows = await this.database.manager.findBy(SessionTruth, { sessionId: In(sessionIds) });
    const byId = new Map(rows.map(({ sessionId, truth }) => [sessionId, truthFormat.decode(truth)]));
    return sessionIds.map((id) => byId.get(id) ?? null);
  }
}
