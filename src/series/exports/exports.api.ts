import { Api, type Call, type Download, Operation } from '../../platform/index.js';
import { type SelectionInput, selectionSchema } from '../selection.js';
import { SeriesExports, type SinexTroInput, sinexTroInput } from './series-exports.js';

const FROM_SERIES = "With solutionSeries, the header has that series' centre, contact and description.";

@Api('Series')
export class SeriesExportsApi {
  constructor(private readonly exports: SeriesExports) {}

  @Operation({
    name: 'downloadIvsEop',
    rest: 'GET /v1/series/eop/ivs-eop',
    access: 'public',
    summary: 'Download Earth orientation in the format IVS-EOP 3.0',
    description: FROM_SERIES,
    input: selectionSchema,
    produces: ['text/plain'],
  })
  ivsEop(input: SelectionInput, call: Call): Promise<Download> {
    return this.exports.ivsEop(input, call);
  }

  @Operation({
    name: 'downloadSinexTro',
    rest: 'GET /v1/series/troposphere/sinex-tro',
    access: 'public',
    summary: 'Download zenith delays and gradients in the format SINEX_TRO 2.00',
    description: FROM_SERIES,
    input: sinexTroInput,
    produces: ['text/plain'],
  })
  sinexTro(input: SinexTroInput, call: Call): Promise<Download> {
    return this.exports.sinexTro(input, call);
  }
}
