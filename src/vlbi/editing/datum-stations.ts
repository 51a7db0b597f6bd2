import { ConstrainedSolution, holdAtZero } from '../estimation/constrained-solution.js';
import type { Fit } from '../estimation/fit.js';
import { Cholesky } from '../numerics/cholesky.js';
import { innerProduct, submatrix } from '../numerics/matrix.js';
import { median } from '../numerics/statistics.js';
import { isOn, type Workbench } from './workbench.js';

/** How far a sound station may be from its frame position, per axis: loading, weather and the frame's own error. */
const APRIORI_SIGMA_M = 0.015;
/** An equally weighted datum would inherit the error of a station this many times worse than the median. */
const WEAKEST_RATIO = 8;
const FEWEST_STATIONS = 3;
/** Of the root of χ² with three degrees of freedom. */
const MEDIAN_SOUND_SCORE = 1.54;

interface Verdict {
  station: number;
  /** The root of χ² of the station's position, given all the others, against its a priori. */
  score: number;
  sigmaM: number;
}

function testStations({ data }: Workbench, fit: Fit, stations: number[]): Verdict[] {
  const indicesOf = (station: number): number[] =>
    fit.layout.stations[station].position.map(({ constant }) => constant);
  const correctionM = (station: number, axis: number): number => data.corrections.stationsM?.[station][axis] ?? 0;
  const anchors = stations.flatMap((station) =>
    indicesOf(station).map((index, axis) => ({
      ...holdAtZero(index, APRIORI_SIGMA_M),
      value: -correctionM(station, axis),
    })),
  );
  const others = fit.conditions.filter((condition) => !fit.datum.terrestrial.includes(condition));
  const { values, covariance } = new ConstrainedSolution(fit.normals, [...others, ...anchors]);
  return stations.map((station) => {
    const indices = indicesOf(station);
    const residualM = Float64Array.from(indices, (index, axis) => values[index] + correctionM(station, axis));
    const ofResidual = submatrix(covariance, fit.normals.size, indices).map(
      (entry, k) => (k % 4 ? 0 : 1.000001 * APRIORI_SIGMA_M ** 2) - entry,
    );
    const factor = new Cholesky(ofResidual, 3);
    const inverse = factor.inverse();
    // The error of the position as the other stations alone give it.
    const traceM2 = (inverse[0] + inverse[4] + inverse[8]) * APRIORI_SIGMA_M ** 4 - 3 * APRIORI_SIGMA_M ** 2;
    return {
      station,
      score: Math.sqrt(innerProduct(residualM, factor.solve(residualM))),
      sigmaM: Math.sqrt(Math.max(0, traceM2)),
    };
  });
}

/** Takes out of the datum, one at a time, the stations that contradict their a priori position or hardly have one. */
export function screenDatumStations(bench: Workbench, fit: Fit): void {
  const { data, edits, options, decisions } = bench;
  if (!isOn(bench, 'datum') || options.datum.stations) return;
  let stations = fit.datum.stations.filter((k) => edits.inDatum[k] && fit.layout.stations[k].position[0].estimated);
  const remove = (
    station: number,
    statistic: number,
    statisticName: string,
    threshold: number,
    message: string,
  ): void => {
    edits.inDatum[station] = false;
    stations = stations.filter((other) => other !== station);
    const subject = data.stationNames[station];
    decisions.set(`datum ${station}`, { kind: 'datum-station', subject, statistic, statisticName, threshold, message });
  };

  const { threshold } = options.editing.datum;
  // Where all a priori positions are rough, as without a frame, a station has to stand out from the others.
  const scatterWithout = (station: number): number => {
    const others = testStations(
      bench,
      fit,
      stations.filter((other) => other !== station),
    );
    return Math.max(1, median(others.map(({ score }) => score)) / MEDIAN_SOUND_SCORE);
  };
  while (stations.length > FEWEST_STATIONS) {
    const verdicts = testStations(bench, fit, stations);
    const [furthest] = verdicts.toSorted((a, b) => b.score - a.score);
    const [weakest] = verdicts.toSorted((a, b) => b.sigmaM - a.sigmaM);
    const ratio = weakest.sigmaM / median(verdicts.map(({ sigmaM }) => sigmaM));
    const score = furthest.score > threshold ? furthest.score / scatterWithout(furthest.station) : furthest.score;
    if (score > threshold) {
      remove(furthest.station, score, 'root of χ²', threshold, 'The station contradicts its a priori position.');
    } else if (ratio > WEAKEST_RATIO) {
      remove(
        weakest.station,
        ratio,
        'ratio to the median error',
        WEAKEST_RATIO,
        'Its position is too weak to carry the datum.',
      );
    } else {
      return;
    }
  }
}
