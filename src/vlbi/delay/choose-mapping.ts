import type { ProductKind } from '../apriori/product-kinds.js';
import type { SessionApriori } from '../apriori/resolved.js';
import type { VmfModel } from '../data/model-inputs.js';
import { gptCoefficients } from '../troposphere/gpt.js';
import type { MappingModel } from '../troposphere/mapping.js';
import { nmf } from '../troposphere/nmf.js';
import { gridCoefficients, type LeadingCoefficients, siteWiseCoefficients, vmf1, vmf3 } from '../troposphere/vmf.js';
import type { ModelOptions } from './model-options.js';
import type { ModelReport } from './model-report.js';
import type { Site } from './site.js';

interface Candidate {
  name: ModelOptions['mappingFunction'];
  kinds: ProductKind[];
  build: () => MappingModel;
}

/** The mapping functions that the products allow at a station, the best first. */
function candidates(
  { apriori: { vmf }, place }: Site,
  { vmfGrids, gpt, vmf3Coefficients }: SessionApriori,
): Candidate[] {
  function vienna(
    name: Candidate['name'],
    form: VmfModel,
    kind: ProductKind,
    leading: () => LeadingCoefficients,
  ): Candidate[] {
    if (form === 'vmf1') return [{ name, kinds: [kind], build: () => vmf1(place, leading()) }];
    if (!vmf3Coefficients) return [];
    return [{ name, kinds: [kind, 'vmf3-coefficients'], build: () => vmf3(place, leading(), vmf3Coefficients) }];
  }
  const [grid] = vmfGrids;
  const fromWeatherModels = [
    ...(vmf ? vienna(vmf.model, vmf.model, 'vmf-sites', () => siteWiseCoefficients(vmf)) : []),
    ...(grid ? vienna(grid.model, grid.model, 'vmf-grid', () => gridCoefficients(vmfGrids, place)) : []),
  ];
  return [
    ...fromWeatherModels.filter(({ name }) => name === 'vmf3'),
    ...fromWeatherModels.filter(({ name }) => name === 'vmf1'),
    ...(gpt ? vienna(gpt.model, gpt.model === 'gpt3' ? 'vmf3' : 'vmf1', 'gpt', () => gptCoefficients(gpt, place)) : []),
    { name: 'nmf', kinds: [], build: () => nmf(place) },
  ];
}

export function chooseMapping(
  site: Site,
  apriori: SessionApriori,
  wanted: ModelOptions['mappingFunction'],
  report: ModelReport,
): MappingModel {
  const available = candidates(site, apriori);
  const chosen = available.find(({ name }) => name === wanted) ?? available[0];
  const models = [site.apriori.vmf, apriori.vmfGrids[0], apriori.gpt].map((product) => product?.model);
  const lacksHarmonics = !apriori.vmf3Coefficients && (models.includes('vmf3') || models.includes('gpt3'));

  if (wanted === 'auto' ? chosen.name === 'nmf' : chosen.name !== wanted) {
    const cause = lacksHarmonics
      ? 'VMF3 and GPT3 need the b and c coefficients of VMF3, which are not loaded'
      : `No ${wanted === 'auto' ? 'VMF or GPT' : wanted.toUpperCase()} product covers the session`;
    const cost = chosen.name === 'nmf' ? ', which can put heights off by a centimetre' : '';
    const remedy = `the mapping function is ${chosen.name.toUpperCase()}${cost}`;
    report.warnAt(site.apriori.name, 'mapping-function-fallback', `${cause}, so ${remedy}`);
  }
  report.use(chosen.kinds);
  return chosen.build();
}
