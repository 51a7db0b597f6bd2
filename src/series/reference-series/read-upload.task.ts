import { defineTask } from '../../platform/compute/task.js';
import { decompress } from '../../vlbi/formats/containers/index.js';
import type { ContainerLimits } from '../../vlbi/formats/containers/limits.js';
import { readSeriesCsv, type SeriesColumns } from '../../vlbi/series/read-series-csv.js';

interface Input {
  bytes: Uint8Array;
  columns: SeriesColumns;
  limits: ContainerLimits;
}

export const readUploadTask = defineTask(
  import.meta.url,
  'read reference series',
  ({ bytes, columns, limits }: Input) => readSeriesCsv(decompress(bytes, limits), columns),
);
