import type { Session } from '../../src/vlbi/data/session.js';
import { type Epoch, toDate } from '../../src/vlbi/time/epoch.js';
import { names, numeric, repeated, type Variables, writeNetcdf } from './netcdf-writer.js';

/** The netCDF files of a vgosDB by path. A test changes them before it calls `vgosDbFiles`. */
export type VgosDbContent = Record<string, Variables>;

export const AMBIGUITY_S = 50e-9;
const AXIS_TYPES = ['', 'EQUA', 'X-YN', 'AZEL', 'X-YE', 'RICH'];

export function timeTags(epochs: Epoch[]): Variables {
  const ymdhm = epochs.flatMap((epoch) => toDate(epoch).toISOString().slice(2, 16).split(/\D/).map(Number));
  return {
    YMDHM: numeric('short', ymdhm, 5),
    Second: numeric(
      'double',
      epochs.map(({ seconds }) => seconds % 60),
    ),
  };
}

/** With blanks inside names, as the real files have them. */
const nameList = (entries: { name: string }[], ...inner: number[]) =>
  names(
    entries.map(({ name }) => name.replace('_', ' ')),
    ...inner,
  );

function aprioriFiles({ stations, sources }: Session): VgosDbContent {
  return {
    'Apriori/Station.nc': {
      AprioriStationList: nameList(stations),
      AprioriStationXYZ: numeric(
        'double',
        stations.flatMap(({ positionM }) => positionM),
        3,
      ),
    },
    'Apriori/Source.nc': {
      AprioriSourceList: nameList(sources),
      AprioriSource2000RaDec: numeric(
        'double',
        sources.flatMap(({ raRad, decRad }) => [raRad, decRad]),
        2,
      ),
    },
    'Apriori/Antenna.nc': {
      AntennaStationList: nameList(stations),
      AntennaAxisType: numeric(
        'short',
        stations.map(({ mount }) => AXIS_TYPES.indexOf(mount ?? '')),
      ),
      AntennaAxisOffset: numeric(
        'double',
        stations.map(({ axisOffsetM }) => axisOffsetM ?? 0),
      ),
    },
  };
}

function observationFiles({ stations, sources, scans, observations: o }: Session): VgosDbContent {
  const scanOf = Array.from(o.scan, (scan) => scans[scan]);
  const ambiguities = scanOf.map((_, i) => (i % 5) - 2);
  const withRates = (values: Float64Array) =>
    numeric(
      'double',
      Array.from(values).flatMap((value) => [value || 0, 1e-14]),
      2,
    );
  return {
    'Observables/TimeUTC.nc': timeTags(scanOf.map(({ epoch }) => epoch)),
    'Observables/Baseline.nc': {
      Baseline: nameList(
        Array.from(o.station, (station) => stations[station]),
        2,
      ),
    },
    'Observables/Source.nc': { Source: nameList(scanOf.map(({ source }) => sources[source])) },
    'Observables/GroupDelay_bX.nc': {
      GroupDelay: numeric(
        'double',
        o.delayS.map((delayS, i) => delayS - ambiguities[i] * AMBIGUITY_S),
      ),
      GroupDelaySig: numeric('double', o.sigmaS),
    },
    'Observables/AmbigSize_bX.nc': {
      AmbigSize: repeated(
        numeric(
          'double',
          scanOf.map(() => AMBIGUITY_S),
        ),
      ),
    },
    'Observables/QualityCode_bX.nc': { QualityCode: repeated(numeric('char', Buffer.alloc(o.count, '9'))) },
    'ObsEdit/NumGroupAmbig_bX.nc': { NumGroupAmbig: numeric('short', ambiguities) },
    'ObsEdit/GroupDelayFull_bX.nc': { GroupDelayFull: numeric('double', o.delayS) },
    'ObsEdit/Edit.nc': { DelayFlag: numeric('short', o.flag) },
    'ObsDerived/Cal-SlantPathIonoGroup_bX.nc': {
      'Cal-SlantPathIonoGroup': withRates(o.ionosphereS),
      'Cal-SlantPathIonoGroupSigma': withRates(o.ionosphereSigmaS),
    },
  };
}

function stationFiles({ stations, scans, observations: o }: Session): VgosDbContent {
  const content: VgosDbContent = {};
  const rows = new Array<number>(scans.length * stations.length).fill(0);
  stations.forEach(({ name }, station) => {
    const ends: number[] = [];
    o.station.forEach((each, end) => {
      if (each === station) rows[o.scan[end >> 1] * stations.length + station] ||= ends.push(end);
    });
    const series = (column: Float64Array, missing: number) =>
      numeric(
        'double',
        ends.map((end) => (Number.isNaN(column[end]) ? missing : column[end])),
      );
    content[`${name}/Met.nc`] = {
      TempC: series(o.temperatureC, -999),
      AtmPres: series(o.pressureHpa, -999),
      RelHum: series(o.relativeHumidity, -999),
    };
    content[`${name}/Cal-Cable.nc`] = { 'Cal-Cable': series(o.cableS, 0) };
  });
  content['CrossReference/StationCrossRef.nc'] = {
    CrossRefStationList: nameList(stations),
    Scan2Station: numeric('int', rows, stations.length),
  };
  content['CrossReference/ObsCrossRef.nc'] = {
    Obs2Scan: numeric(
      'int',
      o.scan.map((scan) => scan + 1),
    ),
  };
  return content;
}

export const vgosDbContent = (session: Session): VgosDbContent => ({
  ...aprioriFiles(session),
  ...observationFiles(session),
  ...stationFiles(session),
});

function sectionOf(path: string): string {
  const [folder] = path.split('/');
  if (/Obs/.test(path)) return 'Observation';
  if (folder === 'Scan') return 'Scan';
  return ['Apriori', 'CrossReference', 'Solve'].includes(folder) ? 'Session' : `Station ${folder.replace('_', ' ')}`;
}

export function wrapperText({ code }: Session, paths: string[]): string {
  const sections = [...new Set(paths.map(sectionOf))].flatMap((section) => [
    `Begin ${section}`,
    ...(section === 'Session' && code ? [`Session ${code}`] : []),
    ...paths.filter((path) => sectionOf(path) === section).map((path) => `Default_Dir ${path.replace('/', '\n')}`),
    `End ${section}`,
  ]);
  return ['VERSION 1.002 2017Oct02', '! Written for a test', ...sections, ''].join('\n');
}

/** All files of the database, below a folder of its name. */
export function vgosDbFiles(session: Session, content = vgosDbContent(session)): Record<string, Buffer> {
  const files = Object.entries(content).map(([path, variables]) => [`${session.name}/${path}`, writeNetcdf(variables)]);
  const wrapper = Buffer.from(wrapperText(session, Object.keys(content)));
  return { [`${session.name}/${session.name}_V004_iIVS_kall.wrp`]: wrapper, ...Object.fromEntries(files) };
}
