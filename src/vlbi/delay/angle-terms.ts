import type { SessionApriori } from '../apriori/resolved.js';
import type { DelayPartials } from '../data/linearisation.js';
import { accumulate, type Baselines } from './baseline-terms.js';
import type { ModelOptions } from './model-options.js';
import type { ScanGeometry } from './scan-geometry.js';
import type { Terms } from './station-terms.js';

/** A model that turns the Earth or moves the source by a small angle. */
interface AngleModel {
  name: 'celestialPoleOffsets' | 'oceanTideEop' | 'libration' | 'galacticAberration';
  applies: (apriori: SessionApriori) => boolean;
  delayS: (scan: ScanGeometry, partials: DelayPartials, observation: number) => number;
}

const subdaily =
  (name: 'oceanTideEop' | 'libration'): AngleModel['delayS'] =>
  (scan, { xPole, yPole, ut1 }, i) =>
    scan[name].xPoleRad * xPole[i] + scan[name].yPoleRad * yPole[i] + scan[name].ut1S * ut1[i];

const ANGLE_MODELS: AngleModel[] = [
  {
    name: 'celestialPoleOffsets',
    applies: ({ eop }) => eop !== undefined,
    delayS: ({ dailyEop }, { dX, dY }, i) => dailyEop.dXRad * dX[i] + dailyEop.dYRad * dY[i],
  },
  { name: 'oceanTideEop', applies: ({ subdailyEop }) => subdailyEop !== undefined, delayS: subdaily('oceanTideEop') },
  { name: 'libration', applies: () => true, delayS: subdaily('libration') },
  {
    name: 'galacticAberration',
    applies: ({ sources }) => sources.some((source) => source.aberrationEpochMjd !== undefined),
    delayS: ({ source: { aberration } }, { ra, dec }, i) => aberration.raRad * ra[i] + aberration.decRad * dec[i],
  },
];

/** These models act inside the geometric delay. This moves their shares out of it into terms of their own. */
export function separateAngleTerms(
  terms: Terms,
  { count, views, viewOfEnd }: Baselines,
  partials: DelayPartials,
  apriori: SessionApriori,
  options: ModelOptions,
): void {
  for (const { name, applies, delayS } of ANGLE_MODELS) {
    if (!options[name] || !applies(apriori)) continue;
    const term = new Float64Array(count);
    for (let i = 0; i < count; i++) term[i] = delayS(views[viewOfEnd[2 * i]].scan, partials, i);
    accumulate(terms.geometry, term, -1);
    terms[name] = term;
  }
}
