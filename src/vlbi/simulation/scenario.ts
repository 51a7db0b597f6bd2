import { createHash } from 'node:crypto';
import type { ProductSet } from '../apriori/product-set.js';
import type { ProgressListener, Warning } from '../data/diagnostics.js';
import { localAxesAt } from '../data/geodesy.js';
import type { AprioriCorrections, Linearisation } from '../data/linearisation.js';
import type { Session } from '../data/session.js';
import { sessionSpan, type SessionSpan } from '../data/session-span.js';
import { linearise } from '../delay/linearise.js';
import { RAD_PER_DEG, RAD_PER_MAS, SPEED_OF_LIGHT_M_PER_S } from '../numerics/units.js';
import { rotateBack, subtract, type Vector3 } from '../numerics/vector3.js';
import { secondsBetween, toIso, toMjd } from '../time/epoch.js';
import { blankSession } from './blank-session.js';
import { simulateClock } from './noise/clock.js';
import { addBaselineClocks, addOutliers, addWhiteNoise } from './noise/observation-errors.js';
import type { EquivalentZenithDelay } from './noise/turbulence.js';
import { wetTroposphere } from './noise/wet-troposphere.js';
import type { ObservingPlan } from './observing-plan.js';
import { RandomStream } from './random.js';
import type { SimulationOptions } from './simulation-options.js';
import { stationDisplacement } from './station-motion.js';
import { secondsSinceOrigin, stationTracks, TIME_ORIGIN, type TrackPoint } from './station-tracks.js';
import type { TrueSeries, Truth } from './truth.js';

export interface Simulation {
  session: Session;
  truth: Truth;
}

const WITHOUT_PRODUCTS: Warning = {
  code: 'simulated-without-products',
  message:
    'No a priori products are used, so the delays have no Earth orientation, loading or antenna deformation in them. ' +
    'The session says so, and is solved without products.',
};

/** Sessions that differ in seed, start or any delay differ in name. */
function databaseName({ observations }: Session, start: string, seed: number): string {
  const digest = createHash('sha256').update(`${seed} ${start}`).update(observations.delayS).digest();
  return `${start.slice(0, 10).replaceAll('-', '')}-sim${digest.readUIntLE(0, 6).toString(36).padStart(9, '0').slice(-9)}`;
}

/** A schedule with its true delays. Each seed adds other noise to them. */
export class Scenario {
  private readonly blank: Session;
  private readonly span: SessionSpan;
  private readonly middleS: number;
  private readonly tracks: TrackPoint[][];
  private readonly displacements: ((timeS: number) => Vector3)[];
  private readonly model: Linearisation;

  constructor(
    products: ProductSet,
    private readonly plan: ObservingPlan,
    private readonly options: SimulationOptions,
    private readonly scheduleWarnings: Warning[] = [],
  ) {
    this.blank = blankSession(plan);
    this.span = sessionSpan(plan);
    this.middleS = secondsBetween(TIME_ORIGIN, this.span.middle);
    this.tracks = stationTracks(this.blank);
    this.displacements = plan.stations.map(({ name }) => stationDisplacement(options.stationMotions, name));
    this.model = linearise(this.blank, products, options.models, { corrections: this.corrections() });
  }

  realise(seed: number, onProgress?: ProgressListener): Simulation {
    const { options } = this;
    const start = toIso(this.span.start);
    const random = (...key: string[]): RandomStream => new RandomStream(seed, start, ...key);
    const session = this.sessionWithModelDelays();
    const tropospheres = wetTroposphere(session.stations, options.troposphere, seed, this.middleS);
    const series = session.stations.map(({ name }, station) => {
      onProgress?.(station / session.stations.length, 'simulating');
      return this.addStationErrors(session, station, tropospheres[station], random('clock', name));
    });
    addBaselineClocks(session, options.baselineClocks);
    addWhiteNoise(session, this.plan, options, random('white'));
    const outliers = addOutliers(session, options.outliers, random('outliers'));
    session.name = options.name ?? databaseName(session, start, seed);
    return { session, truth: { ...this.constantTruth(session), outliers, series, options: { ...options, seed } } };
  }

  private corrections(): AprioriCorrections {
    const { sourceOffsets, eopOffsets } = this.options;
    return {
      stationsM: this.blank.stations.map(({ positionM }, station) =>
        rotateBack(localAxesAt(positionM), this.displacements[station](this.middleS)),
      ),
      sources: this.blank.sources.map(({ name, decRad }) => {
        const { raCosDecMas = 0, decMas = 0 } = sourceOffsets.findLast(({ source }) => source === name) ?? {};
        return { raRad: (raCosDecMas * RAD_PER_MAS) / Math.cos(decRad), decRad: decMas * RAD_PER_MAS };
      }),
      eop: eopOffsets,
    };
  }

  private sessionWithModelDelays(): Session {
    const session = structuredClone(this.blank);
    session.observations.delayS.set(this.model.computedS);
    if (this.options.keepFlags) session.observations.flag.set(this.plan.observations.flag);
    session.vgos = this.options.vgos ?? session.vgos;
    if (this.model.productIds.length === 0) session.simulatedWithoutProducts = true;
    return session;
  }

  /** Adds a station's clock, wet delay and motion within the session to its delays. */
  private addStationErrors(
    { stations, observations }: Session,
    station: number,
    wetDelayM: EquivalentZenithDelay,
    clockNoise: RandomStream,
  ): TrueSeries {
    const { sight, partials } = this.model;
    const visits = this.tracks[station];
    const axes = localAxesAt(stations[station].positionM);
    const clockS = this.clockS(stations[station].name, visits, clockNoise);
    const displacementsM = visits.map(({ timeS }) => this.displacements[station](timeS));
    const atMiddleM = this.displacements[station](this.middleS);

    visits.forEach(({ timeS, ends }, at) => {
      const wetS = wetDelayM(timeS, sight.azimuthRad[ends[0]], sight.elevationRad[ends[0]]) / SPEED_OF_LIGHT_M_PER_S;
      const shiftM = rotateBack(axes, subtract(displacementsM[at], atMiddleM));
      for (const end of ends) {
        const observation = end >> 1;
        const shiftS = shiftM.reduce(
          (sum, metres, axis) => sum + metres * partials.position[3 * observation + axis],
          0,
        );
        observations.delayS[observation] += (end & 1 ? 1 : -1) * (clockS[at] + wetS * sight.wetMapping[end] + shiftS);
      }
    });
    const [upMm, eastMm, northMm] = [0, 1, 2].map((axis) => displacementsM.map((metres) => 1000 * metres[axis]));
    return {
      station: stations[station].name,
      mjd: visits.map(({ epoch }) => toMjd(epoch)),
      zwdMm: visits.map(({ timeS }) => 1000 * wetDelayM(timeS, 0, Math.PI / 2)),
      clockPs: Array.from(clockS, (seconds) => 1e12 * seconds),
      upMm,
      eastMm,
      northMm,
    };
  }

  private clockS(name: string, visits: TrackPoint[], random: RandomStream): Float64Array {
    const timesS = visits.map(({ timeS }) => timeS);
    const clockS = simulateClock(timesS, this.options.clocks, random);
    for (const { epoch, sizePs } of this.clockBreaks().filter(({ station }) => station === name)) {
      const breakS = secondsSinceOrigin(epoch);
      timesS.forEach((timeS, at) => (clockS[at] += timeS >= breakS ? 1e-12 * sizePs : 0));
    }
    return clockS;
  }

  /** Those that fall within this session. */
  private clockBreaks(): Truth['clockBreaks'] {
    const [startS, endS] = [this.span.start, this.span.end].map((epoch) => secondsBetween(TIME_ORIGIN, epoch));
    return this.options.clockBreaks.filter(({ epoch }) => {
      const breakS = secondsSinceOrigin(epoch);
      return breakS > startS && breakS <= endS;
    });
  }

  private constantTruth({ name, observations }: Session): Omit<Truth, 'outliers' | 'series' | 'options'> {
    const { referenceEpoch, stations, sources, eopAt, warnings, productIds } = this.model;
    const epoch = toIso(referenceEpoch);
    const [start, end] = [toIso(this.span.start), toIso(this.span.end)];
    return {
      session: { name, start, end, observations: observations.count, simulated: true },
      stations: stations.map(({ name, positionM: [xM, yM, zM] }) => ({ name, epoch, xM, yM, zM })),
      eop: { epoch, ...eopAt(referenceEpoch) },
      sources: sources.map(({ name, raRad, decRad }) => ({
        name,
        raDeg: raRad / RAD_PER_DEG,
        decDeg: decRad / RAD_PER_DEG,
      })),
      clockBreaks: this.clockBreaks(),
      warnings: [...this.scheduleWarnings, ...(productIds.length > 0 ? warnings : [WITHOUT_PRODUCTS])],
      aprioriProductIds: productIds,
    };
  }
}
