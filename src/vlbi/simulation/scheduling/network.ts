import type { ProductSet } from '../../apriori/product-set.js';
import { InputError, type Warning } from '../../data/diagnostics.js';
import { fromGeodetic, toGeodetic } from '../../data/geodesy.js';
import type { SessionSource } from '../../data/session.js';
import { RAD_PER_DEG } from '../../numerics/units.js';
import { type Antenna, type RadioSource, vgosAntenna } from './antenna.js';
import { BUILT_IN_ANTENNAS, builtInSources } from './built-in.js';
import { type CatalogueAntenna, Catalogues } from './catalogues.js';
import type { AntennaOptions, ScheduleOptions } from './schedule-options.js';

/** The antennas and sources that the options name, with everything looked up. */
export interface Network {
  antennas: Antenna[];
  sources: RadioSource[];
  dataRateMbps: number;
  vgos: boolean;
  productIds: string[];
  warnings: Warning[];
}

const VGOS_RATE_MBPS = 8192;
const LEGACY_RATE_MBPS = 512;

function newAntenna({ name, latitudeDeg, longitudeDeg, heightM = 0 }: AntennaOptions, field: string): Antenna {
  if (latitudeDeg === undefined || longitudeDeg === undefined) {
    throw new InputError('unknown-station', `${name} is in no catalogue, so it needs latitudeDeg and longitudeDeg.`, {
      field,
    });
  }
  if (!/^[\w+-]{1,8}$/.test(name)) {
    throw new InputError('invalid-option', 'The name of a station has at most eight letters and digits.', { field });
  }
  const place = { latitudeRad: latitudeDeg * RAD_PER_DEG, longitudeRad: longitudeDeg * RAD_PER_DEG, heightM };
  return vgosAntenna(name, fromGeodetic(place));
}

function withChanges(antenna: CatalogueAntenna, changes: Partial<AntennaOptions>, field: string): Antenna {
  const band = (letter: 'X' | 'S', known?: Antenna['xBand'], sefdJy = known?.sefdJy): Antenna['xBand'] => {
    if (sefdJy !== undefined) return { ...known, sefdJy };
    const reason = `${antenna.name} has no SEFD for ${letter} band. Load an equip.cat that has it, or give sefd${letter}Jy in "antennas".`;
    throw new InputError('incomplete-catalogue', reason, { field });
  };
  const { latitudeDeg, longitudeDeg, heightM } = changes;
  const place = toGeodetic(antenna.positionM);
  const movedM = fromGeodetic({
    latitudeRad: latitudeDeg === undefined ? place.latitudeRad : latitudeDeg * RAD_PER_DEG,
    longitudeRad: longitudeDeg === undefined ? place.longitudeRad : longitudeDeg * RAD_PER_DEG,
    heightM: heightM ?? place.heightM,
  });
  const [first, second] = antenna.axes;
  return {
    ...antenna,
    positionM: (latitudeDeg ?? longitudeDeg ?? heightM) === undefined ? antenna.positionM : movedM,
    axes: [
      { ...first, rateDegPerMin: changes.axis1RateDegPerMin ?? first.rateDegPerMin },
      { ...second, rateDegPerMin: changes.axis2RateDegPerMin ?? second.rateDegPerMin },
    ],
    xBand: band('X', antenna.xBand, changes.sefdXJy),
    sBand: band('S', antenna.sBand, changes.sefdSJy),
  };
}

const builtInAntenna = (name: string): Antenna | undefined => BUILT_IN_ANTENNAS.find((known) => known.name === name);

function stationNames({ stations, stationCount, antennas }: ScheduleOptions): string[] {
  const builtIn = BUILT_IN_ANTENNAS.slice(0, stationCount);
  return stations ?? [...new Set([...builtIn, ...antennas].map(({ name }) => name))];
}

function unknownStation(name: string, catalogues: Catalogues, field: string): never {
  const where = catalogues.has('sked-antennas')
    ? 'is not in antenna.cat'
    : 'is not built in, and the sked catalogues are not among the a priori products';
  throw new InputError('unknown-station', `${name} ${where}. A new station can be described in "antennas".`, { field });
}

function resolveAntennas(options: ScheduleOptions, catalogues: Catalogues): { antenna: Antenna; listed: boolean }[] {
  const unapplied = new Set(options.antennas);
  const resolved = stationNames(options).map((name, at) => {
    const field = options.stations ? `stations.${at}` : 'antennas';
    const listed = builtInAntenna(name) ? undefined : catalogues.antenna(name, field);
    const changes = options.antennas.find((entry) => entry.name === name || entry.name === listed?.name);
    if (changes) unapplied.delete(changes);
    const base =
      builtInAntenna(name) ??
      listed ??
      (changes
        ? newAntenna(changes, `antennas.${options.antennas.indexOf(changes)}`)
        : unknownStation(name, catalogues, field));
    return { antenna: withChanges(base, changes ?? {}, field), listed: listed !== undefined };
  });
  for (const entry of unapplied) {
    const field = `antennas.${options.antennas.indexOf(entry)}`;
    throw new InputError('invalid-option', `${entry.name} is described twice, or is not among the stations.`, {
      field,
    });
  }
  const names = resolved.map(({ antenna }) => antenna.name);
  const repeated = names.findIndex((name, at) => names.indexOf(name) < at);
  if (repeated >= 0) {
    throw new InputError('invalid-option', `${names[repeated]} is named twice.`, { field: `stations.${repeated}` });
  }
  return resolved;
}

function resolveSources(options: ScheduleOptions, catalogues: Catalogues): RadioSource[] {
  const listed = catalogues.entries('sked-sources').map(({ iauName, commonName, raRad, decRad }) => ({
    iauName,
    name: commonName ?? iauName,
    raRad,
    decRad,
  }));
  const known: (SessionSource & { iauName?: string })[] =
    listed.length > 0 ? listed : builtInSources(options.sourceCount);
  const find = (name: string, field: string): SessionSource => {
    const found = known.find((source) => source.name === name || source.iauName === name);
    if (found) return found;
    const where =
      listed.length > 0
        ? "is not in sked's source catalogue"
        : 'is not built in, and no source catalogue of sked is loaded';
    throw new InputError('unknown-source', `${name} ${where}.`, { field });
  };
  const fluxesJy = new Map(
    options.sourceFluxes.map(({ source, fluxJy }, at) => [find(source, `sourceFluxes.${at}.source`).name, fluxJy]),
  );
  const chosen = options.sources?.map((name, at) => find(name, `sources.${at}`)) ?? known;
  const byName = new Map(chosen.map((source) => [source.name, source]));
  return [...byName.values()].map(({ name, raRad, decRad }) => ({
    name,
    raRad,
    decRad,
    fluxJy: fluxesJy.get(name) ?? options.fluxJy,
  }));
}

function assumptions(listedStations: boolean, options: ScheduleOptions, catalogues: Catalogues): Warning[] {
  if (!listedStations) return [];
  const flux: Warning = {
    code: 'source-flux-assumed',
    message: `Sources without an entry in "sourceFluxes" are taken to have ${options.fluxJy} Jy on every baseline.`,
  };
  const invented: Warning = {
    code: 'sources-invented',
    message: 'No source catalogue of sked is loaded, so the built-in sources are used. They do not exist.',
  };
  return catalogues.has('sked-sources') ? [flux] : [flux, invented];
}

export function resolveNetwork(products: ProductSet, options: ScheduleOptions): Network {
  const catalogues = new Catalogues(products);
  const resolved = resolveAntennas(options, catalogues);
  const listedStations = resolved.some(({ listed }) => listed);
  const dataRateMbps = options.dataRateMbps ?? (listedStations ? LEGACY_RATE_MBPS : VGOS_RATE_MBPS);
  return {
    antennas: resolved.map(({ antenna }) => antenna),
    sources: resolveSources(options, catalogues),
    dataRateMbps,
    vgos: dataRateMbps >= VGOS_RATE_MBPS,
    productIds: [...catalogues.usedProductIds],
    warnings: [...catalogues.warnings, ...assumptions(listedStations, options, catalogues)],
  };
}
