import { writeSinex } from '../../src/vlbi/formats/sinex/index.js';
import { datumPart } from '../../src/vlbi/frames/session-datum.js';
import type { SessionPositions } from '../../src/vlbi/frames/session-positions.js';
import { identity, innerProduct, multiplyVector } from '../../src/vlbi/numerics/matrix.js';
import { epochFromMjd } from '../../src/vlbi/time/epoch.js';
import { type Site, truePositionM } from './synthetic.js';

const SIGMA_M = 0.004;

/** Datum-free normal equations of a session's positions, without estimates; the a priori is the sites' linear motion. */
export function sessionSinex({ name, mjd, stations }: SessionPositions, sites: Site[]): string {
  const aprioriM = stations.map((one) =>
    truePositionM({ ...sites.find((site) => site.name === one.name)!, localM: undefined }, mjd),
  );
  const size = 3 * stations.length;
  const matrix = identity(size);
  for (let i = 0; i < size; i++) {
    const row = matrix.subarray(i * size, (i + 1) * size);
    const rigid = datumPart(aprioriM, row, new Float64Array(size).fill(1));
    row.set(row.map((value, j) => (value - rigid[j]) / SIGMA_M ** 2));
  }
  const offsetM = stations.flatMap(({ positionM }, i) => positionM.map((value, axis) => value - aprioriM[i][axis]));
  const vector = multiplyVector(matrix, offsetM);
  const [start, epoch, end] = [-0.5, 0, 0.5].map((days) => epochFromMjd(mjd + days));
  return writeSinex({
    ...{ sessionName: name, simulated: true, start, end, matrix, vector, sources: [] },
    ...{ weightedSquareSum: innerProduct(offsetM, vector) + 1000, observations: 1000 + size, unknowns: size },
    parameters: stations.flatMap((one, i) =>
      (['STAX', 'STAY', 'STAZ'] as const).map((type, axis) => ({
        type,
        owner: one.name,
        epoch,
        apriori: aprioriM[i][axis],
      })),
    ),
    stations: stations.map((one, i) => ({
      name: one.name,
      positionM: aprioriM[i],
      eccentricityM: [0, 0, 0],
      first: start,
      last: end,
      inDatum: true,
    })),
  });
}
