import { perAxis } from '../../data/frame-motion.js';
import { POSITION_TYPES } from '../../formats/sinex/index.js';
import { subtract, type Vector3 } from '../../numerics/vector3.js';
import { toMjd } from '../../time/epoch.js';
import { SourceRegister, StationRegister } from '../identities.js';
import type { EquationsOutline } from '../normals.js';
import { orientTheSky } from '../solve-equations.js';

/** One station in one session. */
export interface Visit {
  session: number;
  mjd: number;
  /** The session's a priori position, less the eccentricity. */
  monumentM: Vector3;
  inDatum: boolean;
}

export interface SourceHistory {
  sessions: number;
  /** The a priori position of the first session that estimates it. */
  raRad: number;
  decRad: number;
}

export interface ListedSession {
  name: string;
  mjd: number;
  simulated: boolean;
  /** The numbers of its stations and sources in the registers. */
  stationIds: number[];
  sourceIds: number[];
}

/** Who took part when, gathered from the outlines of the sessions before any matrix is read. */
export class Inventory {
  readonly sessions: ListedSession[] = [];
  readonly stationRegister = new StationRegister();
  readonly sourceRegister = new SourceRegister();
  /** By station and source number, for those that have parameters. */
  readonly visits = new Map<number, Visit[]>();
  readonly sourceHistories = new Map<number, SourceHistory>();
  /** Whether a session held enough sources fixed to orient the sky. */
  anySourceHeld = false;

  add(outline: EquationsOutline): void {
    const { sessionName: name, simulated, start, end, stations, sources, parameters } = outline;
    const stationIds = this.stationRegister.enter(stations);
    const sourceIds = this.sourceRegister.enter(sources);
    const byOwner = new Map<string, Partial<Record<string, EquationsOutline['parameters'][number]>>>();
    for (const parameter of parameters) {
      if (!byOwner.has(parameter.owner)) byOwner.set(parameter.owner, {});
      byOwner.get(parameter.owner)![parameter.type] ??= parameter;
    }

    stations.forEach(({ name: owner, positionM, eccentricityM, inDatum }, i) => {
      const own = POSITION_TYPES.map((type) => byOwner.get(owner)?.[type]);
      const epoch = own.find(Boolean)?.epoch;
      if (!epoch) return;
      const monumentM = subtract(
        perAxis((axis) => own[axis]?.apriori ?? positionM[axis]),
        eccentricityM,
      );
      if (!this.visits.has(stationIds[i])) this.visits.set(stationIds[i], []);
      this.visits.get(stationIds[i])!.push({ session: this.sessions.length, mjd: toMjd(epoch), monumentM, inDatum });
    });
    sources.forEach(({ iersName }, i) => {
      const { RS_RA: ra, RS_DE: dec } = byOwner.get(iersName) ?? {};
      if (!ra || !dec) return;
      const history = this.sourceHistories.get(sourceIds[i]) ?? { sessions: 0, raRad: ra.apriori, decRad: dec.apriori };
      this.sourceHistories.set(sourceIds[i], { ...history, sessions: history.sessions + 1 });
    });
    this.anySourceHeld ||= orientTheSky(sources.filter(({ iersName }) => !byOwner.has(iersName)));
    const mjd = (toMjd(start) + toMjd(end)) / 2;
    this.sessions.push({ name, mjd, simulated, stationIds, sourceIds });
  }
}
