import { Injectable } from '@nestjs/common';
import type { EntityManager, QueryDeepPartialEntity } from 'typeorm';
import { AprioriService } from '../apriori/index.js';
import { NormalEquationsService } from '../normal-equations/index.js';
import { type Caller, newResource, ref, type ResourceRef, Resources } from '../platform/index.js';
import { StoredSession } from '../sessions/index.js';
import type { Solution } from '../vlbi/data/solution.js';
import { VERSION } from '../vlbi/data/version.js';
import { epochFromIso, toMjd } from '../vlbi/time/epoch.js';
import { bulkInsert } from './bulk-insert.js';
import type { PreparedSolution } from './prepared-solution.js';
import {
  SolutionBaseline,
  SolutionContent,
  SolutionEop,
  SolutionSource,
  SolutionStates,
  SolutionStation,
} from './solution-parts.entity.js';
import { StoredSolution } from './solution.entity.js';
import { residualsFormat, statesFormat } from './stored-formats.js';

const POSITION_POINT_FIELDS = [
  ...['station', 'epoch', 'mjd', 'xM', 'yM', 'zM', 'sigmaXM', 'sigmaYM', 'sigmaZM'],
  ...['sigmaUpMm', 'sigmaEastMm', 'sigmaNorthMm', 'sessionName', 'solutionId'],
];

export interface SolutionToStore {
  prepared: PreparedSolution;
  session: Pick<StoredSession, 'id' | 'contentHash'>;
  owner: Caller;
  jobId?: string;
  solutionSeriesId?: string;
}

const mjdOf = (epoch: string): number => toMjd(epochFromIso(epoch));

function summaryOf({
  prepared: { solution },
  session: stored,
  owner,
  jobId,
  solutionSeriesId,
}: SolutionToStore): StoredSolution {
  const { session, estimator, mode, referenceClock, statistics } = solution;
  return {
    ...newResource(owner),
    sessionId: stored.id,
    // Simulations of one schedule share a name and are yet different sessions.
    sessionKey: session.simulated ? stored.contentHash : session.name,
    sessionName: session.name,
    sessionCode: session.code ?? null,
    sessionType: session.type,
    sessionStart: new Date(session.start),
    sessionEnd: new Date(session.end),
    simulated: session.simulated,
    jobId: jobId ?? null,
    solutionSeriesId: solutionSeriesId ?? null,
    estimator,
    mode,
    stationNames: solution.stations.map(({ name }) => name),
    referenceClock,
    statistics,
    wrmsPs: statistics.wrmsPs,
    warningCount: solution.warnings.length,
    sessionHash: stored.contentHash,
    softwareVersion: VERSION,
  };
}

function stateRows(solutionId: string, { series, solution }: PreparedSolution): SolutionStates[] {
  const observed = series.filter(({ mjd }) => mjd.length > 0);
  return [...new Set(observed.map(({ owner }) => owner))].map((owner) => {
    const own = observed.filter((one) => one.owner === owner);
    const breaks = solution.clockBreaks.filter(
      ({ station }) => station === owner || station === solution.referenceClock,
    );
    return {
      solutionId,
      owner,
      firstMjd: Math.min(...own.map(({ mjd }) => mjd[0])),
      series: statesFormat.encode(own),
      clockBreakMjds: breaks.map(({ epoch }) => mjdOf(epoch)).sort((a, b) => a - b),
    };
  });
}

async function insertPoints(manager: EntityManager, solutionId: string, solution: Solution): Promise<void> {
  const { eop } = solution;
  const at = (epoch: string): { solutionId: string; epoch: string; mjd: number } => ({
    solutionId,
    epoch,
    mjd: mjdOf(epoch),
  });
  const middle = at(eop.epoch);
  const stations = solution.stations.map((one) => {
    const row = { ...one, ...at(one.epoch), station: one.name, sessionName: solution.session.name };
    return { ...row, jsonMembers: JSON.stringify(row, POSITION_POINT_FIELDS).slice(1, -1) };
  });
  const baselines = solution.baselines.map((one) => ({ ...one, ...middle, estimated: one.sigmaLengthM > 0 }));
  const sources = solution.sources.map((one) => ({ ...one, ...middle, source: one.name }));
  const estimated = [eop.sigmaXPoleMas, eop.sigmaUt1Ms, eop.sigmaDXMas].some((sigma) => sigma > 0);
  await bulkInsert(manager, SolutionStation, stations);
  await bulkInsert(manager, SolutionBaseline, baselines);
  await bulkInsert(manager, SolutionSource, sources);
  await bulkInsert(manager, SolutionEop, [{ ...eop, ...middle, estimated }]);
}

@Injectable()
export class SolutionStore {
  constructor(
    private readonly resources: Resources,
    private readonly apriori: AprioriService,
    private readonly equations: NormalEquationsService,
  ) {}

  /** Stores a result with its normal equations, within a transaction. A job passes what it returns to `made`. */
  async save(manager: EntityManager, toStore: SolutionToStore): Promise<ResourceRef> {
    const { prepared: result, session, owner, solutionSeriesId } = toStore;
    const { aprioriProductIds } = result.solution;
    const summary = summaryOf(toStore);
    const solutionId = summary.id;
    const solution = ref(StoredSolution, solutionId);
    await manager.insert(StoredSolution, summary);
    const products = await this.apriori.needs(aprioriProductIds, owner, manager);
    await this.resources.addNeeds(manager, solution, [ref(StoredSession, session.id), ...products]);
    const content = {
      solutionId,
      document: result.solution,
      aprioriProductIds,
      residuals: residualsFormat.encode(result.residuals),
    };
    await manager.insert(SolutionContent, content as QueryDeepPartialEntity<SolutionContent>);
    await bulkInsert(manager, SolutionStates, stateRows(solutionId, result));
    await insertPoints(manager, solutionId, result.solution);
    const { sessionId, sessionType, estimator, mode } = summary;
    const origin = {
      solution,
      sessionId,
      sessionCode: result.solution.session.code,
      sessionType,
      estimator,
      mode,
      solutionSeriesId,
    };
    await this.equations.saveOfSolution(manager, result.equations, origin, owner);
    return solution;
  }
}
