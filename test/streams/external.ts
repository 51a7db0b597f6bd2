import { parseProduct, ProductSet } from '../../src/vlbi/apriori/product-set.js';
import { writeCsv } from '../../src/vlbi/formats/table.js';
import { epochFromMjd, toIso } from '../../src/vlbi/time/epoch.js';

type Track = { station: string; mjd: number[]; zwdMm: number[] };

/** What radiometers beside the stations would log at their scans. `errorMm` returns NaN for a sample that is lost. */
export const radiometerCsv = (tracks: Track[], errorMm: (mjd: number, station: string) => number, sigmaMm = 1) =>
  writeCsv(
    ['station', 'epoch', 'zwd_mm', 'sigma_mm'],
    tracks.flatMap(({ station, mjd, zwdMm }) =>
      mjd.map((at, k) => [station, toIso(epochFromMjd(at)), zwdMm[k] + errorMm(at, station), sigmaMm]),
    ),
  );

export const productsOf = (text: string, fileName = 'radiometer.csv') =>
  new ProductSet([parseProduct(Buffer.from(text), fileName)]);
