import type { ProductKind } from '../../../vlbi/apriori/product-kinds.js';
import { inWords } from '../../format.js';

const NAMES: Partial<Record<ProductKind, string>> = {
  eop: 'Earth orientation',
  'subdaily-eop': 'Sub-daily EOP',
  'post-seismic': 'Post-seismic models',
  'antenna-info': 'Antennas',
  'non-tidal-ocean-loading': 'Non-tidal ocean loading',
  gpt: 'GPT grid',
  'vmf3-coefficients': 'VMF3 coefficients',
  'vmf-sites': 'VMF by site',
  'vmf-grid': 'VMF grid',
};

export const kindName = (kind: ProductKind): string => NAMES[kind] ?? inWords(kind);
