import { Api, type Call, type Download, idInput, Operation } from '../platform/index.js';
import { type ExportInput, exportInput } from './frames.schemas.js';
import { FramesService } from './frames.service.js';

function download(name: string, path: string, summary: string, type: string, input = idInput): MethodDecorator {
  return Operation({ name, rest: `GET /v1/frames/:id/${path}`, access: 'public', summary, input, produces: [type] });
}

@Api('Frames')
export class FrameFilesApi {
  constructor(private readonly frames: FramesService) {}

  @download('downloadFrameJson', 'frame.json', 'Download frame.json', 'application/json')
  json(input: ExportInput, { caller }: Call): Promise<Download> {
    return this.frames.download('frame.json', input, caller);
  }

  @download('downloadFrameSinex', 'sinex', 'Download the frame as SINEX', 'text/plain', exportInput)
  sinex(input: ExportInput, { caller }: Call): Promise<Download> {
    return this.frames.download('frame.snx', input, caller);
  }

  @download('downloadFrameSsc', 'ssc', 'Download the frame as an SSC list', 'text/plain', exportInput)
  ssc(input: ExportInput, { caller }: Call): Promise<Download> {
    return this.frames.download('frame.ssc', input, caller);
  }

  @download('downloadFrameCsv', 'frame.csv', 'Download the segments as CSV', 'text/csv', exportInput)
  csv(input: ExportInput, { caller }: Call): Promise<Download> {
    return this.frames.download('frame.csv', input, caller);
  }

  @download('downloadFrameSeries', 'series.csv', "Download every station's smoothed series", 'text/csv')
  series(input: ExportInput, { caller }: Call): Promise<Download> {
    return this.frames.download('series.csv', input, caller);
  }

  @download('downloadFrameResiduals', 'residuals.csv', 'Download the residuals and errors of the series', 'text/csv')
  residuals(input: ExportInput, { caller }: Call): Promise<Download> {
    return this.frames.download('residuals.csv', input, caller);
  }
}
