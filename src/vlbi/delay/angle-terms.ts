import type { SessionApriori } from '../apriori/resolved.js';
import type { DelayPartials } from '../data/linearisation.js';
import type { SubdailyEop } from '../earth/subdaily-eop.js';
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

const subdailyS = (eop: SubdailyEop, { xPole, yPole, ut1 }: DelayPartials, i: number): number =>
  eop.xPoleRad * xPole[i] + eop.yPoleRad * yPole[i] + eop.ut1S * ut1[i];

const ANGLE_MODELS: AngleModel[] = [
  {
    name: 'celestialPoleOffsets',
    applies: ({ eop }) => eop !== undefined,
    delayS: ({ dailyEop }, { dX, dY }, i) => dailyEop.dXRad * dX[i] + dailyEop.dYRad * dY[i],
  },
  {
    name: 'oceanTideEop',
    applies: ({ subdailyEop }) => subdailyEop !== undefined,
    delayS: (scan, partials, i) => subdailyS(scan.oceanTideEop, partials, i),
  },
  { name: 'libration', applies: () => true, delayS: (scan, partials, i) => subdailyS(scan.libration, partials, i) },
  {
    name: 'galacticAberration',
    applies: ({ sources }) => sources.some((source) => source.aberrationEpochMjd !== undefined),
    delayS: ({ source: { aberration } }, { ra, dec }, i) => aberration.raRad * ra[i] + aberration.decRad * dec[i],
  },
];

function termS({ delayS }: AngleModel, { count, views, viewOfEnd }: Baselines, partials: DelayPartials): Float64Array {
  const term = new Float64Array(count);
  for (let i = 0; i < count; i++) term[i] = delayS(views[viewOfEnd[2 * i]].scan, partials, i);
  return term;
}

/** These models act inside the geometric delay. This moves their shares out of it into terms of their own. */
export function separateAngleTerms(
  terms: Terms,
  baselines: Baselines,
  partials: DelayPartials,
  apriori: SessionApriori,
  options: ModelOptions,
): void {
  for (const model of ANGLE_MODELS) {
    if (!options[model.name] || !model.applies(apriori)) continue;
    terms[model.name] = termS(model, baselines, partials);
    accumulate(terms.geometry, terms[model.name], -1);
  }
}
