import { defineTask } from '../../platform/compute/task.js';
import { type IvsEopEntry, type IvsEopHeader, writeIvsEop } from '../../vlbi/formats/ivs-eop/index.js';
import { type SinexTroHeader, type TroposphereStation, writeSinexTro } from '../../vlbi/formats/sinex-tro/index.js';

export const ivsEopTask = defineTask<{ entries: IvsEopEntry[]; header: IvsEopHeader }, string>(
  import.meta.url,
  'write IVS-EOP',
  ({ entries, header }) => writeIvsEop(entries, header),
);

export const sinexTroTask = defineTask<{ stations: TroposphereStation[]; header: SinexTroHeader }, string>(
  import.meta.url,
  'write SINEX_TRO',
  ({ stations, header }) => writeSinexTro(stations, header),
);
