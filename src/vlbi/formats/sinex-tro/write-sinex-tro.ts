import { toGeodetic } from '../../data/geodesy.js';
import { RAD_PER_DEG } from '../../numerics/units.js';
import type { Vector3 } from '../../numerics/vector3.js';
import { epochFromMjd } from '../../time/epoch.js';
import { formatBlock, formatFile, textField } from '../sinex/blocks.js';
import { formatSinexEpoch } from '../sinex/time.js';
import { commentLines, DEFAULT_AGENCY, referenceBlock, type SinexHeader } from '../sinex/write-parts.js';
import {
  MISSING_VALUE,
  TROPOSPHERE_PARAMETERS,
  type TroposphereQuantity,
  type TroposphereStation,
} from './troposphere-file.js';

export interface SinexTroHeader extends SinexHeader {
  /** Further keywords of TROP/DESCRIPTION, such as TROPO MAPPING FUNCTION. */
  keywords?: Record<string, string>;
}

interface Column {
  name: string;
  of: (station: TroposphereStation) => Float64Array | undefined;
}

type Located = TroposphereStation & { positionM: Vector3 };

const WIDTH = 8;
const STATION_WIDTH = 9;

const timeTag = (mjd: number): string => formatSinexEpoch(epochFromMjd(mjd), 4);
const fixed = (value: number, width: number, decimals: number): string => value.toFixed(decimals).padStart(width);
const cells = (texts: string[]): string => texts.map((text) => text.padStart(WIDTH)).join(' ');
const stationField = ({ name }: TroposphereStation): string => textField(name.replace(/\s/g, '_'), STATION_WIDTH);

function columnsOf(stations: TroposphereStation[]): Column[] {
  return (Object.keys(TROPOSPHERE_PARAMETERS) as TroposphereQuantity[])
    .flatMap((quantity): Column[] => [
      { name: TROPOSPHERE_PARAMETERS[quantity], of: (station) => station[quantity]?.valueMm },
      { name: 'STDDEV', of: (station) => station[quantity]?.sigmaMm },
    ])
    .filter(({ of }) => stations.some(of));
}

function descriptionBlock(columns: Column[], keywords: Record<string, string> = {}): string {
  const entries = Object.entries({ 'TIME SYSTEM': 'UTC', ...keywords }).map(([key, text]) => [
    key,
    textField(text, 49),
  ]);
  entries.push(
    ['TROPO PARAMETER NAMES', cells(columns.map(({ name }) => name))],
    ['TROPO PARAMETER UNITS', cells(columns.map(() => '1e+03'))],
    ['TROPO PARAMETER WIDTH', cells(columns.map(() => String(WIDTH)))],
  );
  const lines = entries.map(([key, text]) => ` ${key.padEnd(29)} ${text}`.trimEnd());
  return formatBlock(
    'TROP/DESCRIPTION',
    lines,
    '_________KEYWORD_____________ __VALUE(S)______________________________',
  );
}

function siteBlock(stations: Located[]): string {
  const lines = stations.map((station) => {
    const { longitudeRad, latitudeRad, heightM } = toGeodetic(station.positionM);
    const degrees = [(longitudeRad / RAD_PER_DEG + 360) % 360, latitudeRad / RAD_PER_DEG].map((x) => fixed(x, 10, 6));
    const identity = `${stationField(station)}  A ${textField(station.domes ?? '---------', 9)} R`;
    return ` ${identity} ${textField(station.name, 22)} ${degrees.join(' ')} ${fixed(heightM, 9, 3)}`;
  });
  return formatBlock(
    'SITE/ID',
    lines,
    'STATION__ PT __DOMES__ T _STATION_DESCRIPTION__ _LONGITUDE _LATITUDE_ _HGT_ELI_',
  );
}

function coordinatesBlock(stations: Located[], agency: string): string {
  const lines = stations.map((station) => {
    const span = `${timeTag(station.mjd[0])} ${timeTag(station.mjd[station.mjd.length - 1])}`;
    const position = station.positionM.map((value) => fixed(value, 12, 3)).join(' ');
    return ` ${stationField(station)}  A    1 R ${span} ${position}   ITRF   ${agency}`;
  });
  const heading =
    'STATION__ PT SOLN T __DATA_START__ __DATA_END____ __STA_X_____ __STA_Y_____ __STA_Z_____ SYSTEM REMRK';
  return formatBlock('SITE/COORDINATES', lines, heading);
}

function solutionBlock(stations: TroposphereStation[], columns: Column[]): string {
  const lines = stations.flatMap((station) => {
    const [name, values] = [stationField(station), columns.map(({ of }) => of(station))];
    return Array.from(station.mjd, (mjd, i) => {
      const texts = values.map((column) =>
        (column && Number.isFinite(column[i]) ? column[i] : MISSING_VALUE).toFixed(3),
      );
      return ` ${name} ${timeTag(mjd)} ${cells(texts)}`;
    });
  });
  return formatBlock('TROP/SOLUTION', lines, `STATION__ _____EPOCH____ ${cells(columns.map(({ name }) => name))}`);
}

/** Writes SINEX_TRO 2.00, in millimetres, for one or more stations that each have an epoch. */
export function writeSinexTro(stations: TroposphereStation[], header: SinexTroHeader = {}): string {
  const agency = textField(header.agency ?? DEFAULT_AGENCY, 3).replaceAll(' ', '-');
  const start = timeTag(Math.min(...stations.map(({ mjd }) => mjd[0])));
  const end = timeTag(Math.max(...stations.map(({ mjd }) => mjd[mjd.length - 1])));
  const created = header.created ? formatSinexEpoch(header.created, 4) : end;
  const contents = stations.length === 1 ? stationField(stations[0]).trim() : ' MIX';
  const located = stations.filter((station): station is Located => station.positionM !== undefined);
  const columns = columnsOf(stations);
  const blocks = [
    referenceBlock(header, 'Zenith delays and gradients at each scan', 'VLBI group delays'),
    ...(header.comments?.length ? [formatBlock('FILE/COMMENT', commentLines(header.comments))] : []),
    descriptionBlock(columns, header.keywords),
    siteBlock(located),
    coordinatesBlock(located, agency),
    solutionBlock(stations, columns),
  ];
  return formatFile(`%=TRO 2.00 ${agency} ${created} ${agency} ${start} ${end} R ${contents}`, blocks, '%=ENDTRO');
}
