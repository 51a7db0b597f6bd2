import { inFile } from '../in-file.js';
import { isSinexTro, readSinexTro, type TroposphereFile } from '../sinex-tro/index.js';
import { type ProductFormat, spanOf } from './product-file.js';

/** Zenith delays from elsewhere, such as GNSS, to compare with. */
export const sinexTroSeries: ProductFormat<TroposphereFile> = {
  name: 'sinex-tro',
  recognise: (head) => isSinexTro(head.find((line) => line.trim()) ?? ''),
  read(file) {
    const data = inFile(file.name, () => readSinexTro(`${file.lines.join('\n')}\n`));
    const span = spanOf(data.stations.flatMap(({ mjd }) => [mjd[0], mjd[mjd.length - 1]]));
    return {
      edition: `${data.agency} troposphere`,
      span,
      entries: data.stations.length,
      warnings: data.warnings,
      data,
    };
  },
};
