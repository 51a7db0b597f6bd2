import { antennaInfoTable, deformationModels } from '../formats/products/antennas.js';
import { icrfCatalogue, sourceNameTable } from '../formats/products/celestial-frame.js';
import { eopC04, eopFinals } from '../formats/products/eop.js';
import { csvFrame } from '../formats/products/frame-csv.js';
import { sinexDiscontinuities, sinexFrame, sinexPostSeismic } from '../formats/products/frame-sinex.js';
import { leapSecondTable } from '../formats/products/leap-seconds.js';
import { masterSchedule } from '../formats/products/master-schedule.js';
import { blqTable, oceanPoleTideTable } from '../formats/products/ocean-loading.js';
import { postSeismicTable } from '../formats/products/post-seismic.js';
import { alsoFromSpreadsheet, type Head, type ProductFormat } from '../formats/products/product-file.js';
import { radiometerSeries } from '../formats/products/radiometer-series.js';
import {
  ephedispSeries,
  harposTides,
  type LoadingCause,
  loadingCause,
  type LoadingSeries,
  stationLoadingTable,
} from '../formats/products/site-displacements.js';
import { skedCatalogue } from '../formats/products/sked-catalogues.js';
import { eccentricityTable, meanGradientTable, stationCodeTable } from '../formats/products/stations.js';
import { subdailyEopTable } from '../formats/products/subdaily-eop.js';
import { sscFrame } from '../formats/products/terrestrial-frame.js';
import { gptGrid, vmf3Harmonics, vmfGrid } from '../formats/products/troposphere-grids.js';
import { sinexTroSeries } from '../formats/products/troposphere-series.js';
import { vmfSiteTable } from '../formats/products/vmf-sites.js';
import { PRODUCT_KINDS, type ProductKind } from './product-kinds.js';

const loadingBy = (cause: LoadingCause): ProductFormat<LoadingSeries>[] =>
  [ephedispSeries, alsoFromSpreadsheet(stationLoadingTable)].map((format) => ({
    ...format,
    recognise: (head, fileName) => format.recognise(head, fileName) && loadingCause(head, fileName) === cause,
  }));

const FORMATS = {
  eop: [eopC04, eopFinals],
  'leap-seconds': [leapSecondTable],
  'subdaily-eop': [alsoFromSpreadsheet(subdailyEopTable)],
  'terrestrial-frame': [sscFrame, sinexFrame, csvFrame],
  'post-seismic': [postSeismicTable, sinexPostSeismic],
  discontinuities: [sinexDiscontinuities],
  eccentricities: [eccentricityTable],
  'station-codes': [stationCodeTable],
  'celestial-frame': [icrfCatalogue],
  'source-names': [sourceNameTable],
  'antenna-info': [antennaInfoTable],
  'gravitational-deformation': [deformationModels],
  'ocean-loading': [blqTable],
  'ocean-pole-tide': [oceanPoleTideTable],
  'atmospheric-tides': [harposTides],
  'atmosphere-loading': loadingBy('atmosphere'),
  'non-tidal-ocean-loading': loadingBy('ocean'),
  'hydrology-loading': loadingBy('hydrology'),
  gpt: [gptGrid],
  'vmf3-coefficients': [vmf3Harmonics],
  'vmf-sites': [vmfSiteTable],
  'vmf-grid': [vmfGrid],
  'mean-gradients': [meanGradientTable],
  'troposphere-series': [sinexTroSeries, radiometerSeries],
  'master-schedule': [masterSchedule],
  'sked-antennas': [skedCatalogue('sked-antennas')],
  'sked-positions': [skedCatalogue('sked-positions')],
  'sked-equipment': [skedCatalogue('sked-equipment')],
  'sked-masks': [skedCatalogue('sked-masks')],
  'sked-sources': [skedCatalogue('sked-sources')],
  'sked-stations': [skedCatalogue('sked-stations')],
} satisfies Record<ProductKind, ProductFormat<unknown>[]>;

/** What a product of a kind holds once it is read. */
export type ProductData<Kind extends ProductKind> = ReturnType<(typeof FORMATS)[Kind][number]['read']>['data'];

export function recogniseFormat(
  head: Head,
  fileName: string,
): { kind: ProductKind; format: ProductFormat<unknown> } | undefined {
  for (const kind of PRODUCT_KINDS) {
    const formats: ProductFormat<unknown>[] = FORMATS[kind];
    const format = formats.find((candidate) => candidate.recognise(head, fileName));
    if (format) return { kind, format };
  }
  return undefined;
}

/** For a file that no format recognises: what each table that comes close lacks. */
export const nearMisses = (head: Head): string[] =>
  PRODUCT_KINDS.flatMap((kind) =>
    FORMATS[kind].flatMap((format: ProductFormat<unknown>) => {
      const columns = format.lacks?.(head);
      return columns ? [`As a table of the kind ${kind} it lacks the column ${columns.join(', ')}.`] : [];
    }),
  );
