// Normal equations from a bare geometric model of VLBI: quick to make, and with a known truth.
import { fromGeodetic } from '../../src/vlbi/data/geodesy.js';
import type { NormalEquations, NormalParameter } from '../../src/vlbi/data/normal-equations.js';
import { gram } from '../../src/vlbi/numerics/matrix.js';
import { RAD_PER_MAS } from '../../src/vlbi/numerics/units.js';
import { cross, subtract, type Vector3, ZERO_VECTOR } from '../../src/vlbi/numerics/vector3.js';
import { RandomStream } from '../../src/vlbi/simulation/random.js';
import { addSeconds, epochFromMjd, toIso } from '../../src/vlbi/time/epoch.js';

export interface SyntheticStation {
  name: string;
  positionM: Vector3;
  cdpCode?: string;
  domes?: string;
  eccentricityM?: Vector3;
  /** The truth minus `positionM`. */
  offsetM?: Vector3;
}

export const POSITION = ['STAX', 'STAY', 'STAZ'] as const;
const EOP = { XPO: 120, YPO: 340, UT: -210, XPOR: 1.5, YPOR: -0.5, LOD: 0.9, NUT_X: 0.1, NUT_Y: -0.2 };
const GOLDEN_ANGLE = 2.399963;
const MAS_PER_MS = 15.041;

/** SITE00, SITE01 and so on, spread over the globe. */
export const syntheticStations = (count: number): SyntheticStation[] =>
  Array.from({ length: count }, (_, k) => ({
    name: `SITE${String(k).padStart(2, '0')}`,
    cdpCode: String(1001 + k),
    positionM: fromGeodetic({
      latitudeRad: Math.asin((2 * k + 1) / count - 1),
      longitudeRad: k * GOLDEN_ANGLE,
      heightM: 9 * k,
    }),
  }));

export interface SyntheticSession {
  stations?: SyntheticStation[];
  /** Of the middle. */
  mjd?: number;
  seed?: number;
  observations?: number;
  /** The observations are weighted with 0.01 m, whatever their noise. */
  noiseM?: number;
  /** With this many, source positions are parameters. */
  sources?: number;
  /** The number of a source that is observed only once. */
  rareSource?: number;
  /** The truth minus the a priori, by "TYPE" or "TYPE owner". */
  offsets?: Record<string, number>;
}

export function syntheticEquations(session: SyntheticSession = {}): NormalEquations {
  const { stations = syntheticStations(6), mjd = 59000.5, seed = 1, observations = 300, noiseM = 0.01 } = session;
  const { sources: sourceCount = 0, offsets = {}, rareSource } = session;
  const random = new RandomStream(seed);
  const epoch = epochFromMjd(mjd);
  const sky = Array.from({ length: sourceCount || 50 }, (_, k, count = sourceCount || 50) => ({
    iersName: `${String(100 + k).padStart(4, '0')}+123`,
    ra: (k * GOLDEN_ANGLE) % (2 * Math.PI),
    dec: Math.asin((2 * k + 1) / count - 1),
  }));
  const sources = sky.slice(0, sourceCount);
  const parameters = [
    ...stations.flatMap(({ name, positionM }) => POSITION.map((type, axis) => [type, name, positionM[axis]])),
    ...Object.entries(EOP).map(([type, apriori]) => [type, '', apriori]),
    ...sources.flatMap(({ iersName, ra, dec }) => [
      ['RS_RA', iersName, ra],
      ['RS_DE', iersName, dec],
    ]),
  ].map(([type, owner, apriori]) => ({ type, owner, epoch, apriori }) as NormalParameter);
  const truth = parameters.map(
    ({ type, owner }, i) => stations[Math.floor(i / 3)]?.offsetM?.[i % 3] ?? offsets[`${type} ${owner}`.trim()] ?? 0,
  );

  const size = parameters.length;
  const rows = new Float64Array(observations * (size + 1));
  for (let i = 0; i < observations; i++) {
    const row = rows.subarray(i * (size + 1), (i + 1) * (size + 1));
    const a = i % stations.length;
    const b = (a + 1 + Math.floor(random.uniform() * (stations.length - 1))) % stations.length;
    const drawn = Math.floor(random.uniform() * sky.length);
    const source = i === 0 ? (rareSource ?? drawn) : (drawn + Number(drawn === rareSource)) % sky.length;
    const days = random.uniform() - 0.5;
    const [hourAngle, { dec }] = [sky[source].ra - 2 * Math.PI * days, sky[source]];
    const k: Vector3 = [Math.cos(dec) * Math.cos(hourAngle), Math.cos(dec) * Math.sin(hourAngle), Math.sin(dec)];
    k.forEach((along, axis) => ([row[3 * a + axis], row[3 * b + axis]] = [along, -along]));
    // The delay that a radian of the network's rotation about X, Y and Z adds.
    const [x, y, z] = cross(k, subtract(stations[b].positionM, stations[a].positionM));
    const [sinTurn, cosTurn] = [Math.sin(2 * Math.PI * days), Math.cos(2 * Math.PI * days)];
    const eop = [
      -y,
      -x,
      z * MAS_PER_MS,
      -y * days,
      -x * days,
      -z * MAS_PER_MS * days,
      y * cosTurn + x * sinTurn,
      y * sinTurn - x * cosTurn,
    ];
    row.set(
      eop.map((partial) => partial * RAD_PER_MAS),
      3 * stations.length,
    );
    if (sourceCount > 0)
      row.set([-z, y * Math.cos(hourAngle) - x * Math.sin(hourAngle)], 3 * stations.length + 8 + 2 * source);
    row[size] = truth.reduce((sum, value, j) => sum + value * row[j], noiseM * random.normal());
  }
  const all = gram(
    rows.map((entry) => entry / 0.01),
    observations,
    size + 1,
  );
  const [start, end] = [addSeconds(epoch, -43_000), addSeconds(epoch, 43_000)];
  return {
    sessionName: `${toIso(start).slice(0, 10).replaceAll('-', '')}-syn`,
    simulated: true,
    start,
    end,
    parameters,
    matrix: all.filter((_, at) => at < size * (size + 1) && at % (size + 1) < size),
    vector: all.slice(size * (size + 1), -1),
    weightedSquareSum: all.at(-1)!,
    observations,
    unknowns: size,
    stations: stations.map(({ name, cdpCode, domes, positionM, eccentricityM = ZERO_VECTOR }) => ({
      ...{ name, cdpCode, domes, positionM, eccentricityM },
      ...{ first: start, last: end, inDatum: true },
    })),
    sources: sources.map(({ iersName }) => ({ iersName, ivsName: iersName, defining: true })),
  };
}

export const largestDifference = (a: ArrayLike<number>, b: ArrayLike<number>): number =>
  a.length === b.length ? Array.from(a).reduce((worst, value, i) => Math.max(worst, Math.abs(value - b[i])), 0) : NaN;

/** The estimates of the parameters whose type matches. */
export const estimatesOf = (
  { parameters }: { parameters: { type: string; estimate?: number }[] },
  types = /./,
): number[] => parameters.filter(({ type }) => types.test(type)).map(({ estimate }) => estimate!);
