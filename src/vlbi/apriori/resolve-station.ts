import type { MeanGradients } from '../data/model-inputs.js';
import type { SessionStation } from '../data/session.js';
import type { Site } from '../formats/products/ocean-loading.js';
import type { ProductKind } from './product-kinds.js';
import type { Product } from './product.js';
import type { Resolution, Shortfall } from './resolution.js';
import { resolvePosition } from './resolve-position.js';
import { resolveLoadingSeries, resolveVmfSeries } from './resolve-series.js';
import type { StationApriori } from './resolved.js';
import { matchSite } from './site-matching.js';
import type { StationFrame } from './station-frame.js';

/** How far from its site a set of coefficients still serves. Ocean tide loading changes fastest, near a coast. */
const OCEAN_LOADING_RADIUS_M = 10_000;
const OCEAN_POLE_TIDE_RADIUS_M = 50_000;
const ATMOSPHERIC_TIDE_RADIUS_M = 300_000;
const MEAN_GRADIENT_RADIUS_M = 100_000;

const missing = <Kind extends ProductKind>(kind: Kind, what: string, cost: string): Shortfall & { kind: Kind } => ({
  kind,
  code: `${kind}-missing`,
  message: (names) => `No ${what} for ${names}. ${cost}`,
});

const ANTENNA = missing(
  'antenna-info',
  'antenna information is loaded',
  "Mount and axis offset are the session's own, and thermal expansion is left out, which costs up to 3 mm in height.",
);
const OCEAN_LOADING = missing(
  'ocean-loading',
  'ocean tide loading is loaded',
  'It is left out, which adds up to a few centimetres of tidal motion near a coast and some mm inland.',
);
const OCEAN_POLE_TIDE = missing(
  'ocean-pole-tide',
  'ocean pole tide is loaded',
  'It is left out, which costs up to 2 mm.',
);
const ATMOSPHERIC_TIDES = missing(
  'atmospheric-tides',
  'atmospheric tide loading is loaded',
  'It is left out, which costs up to 2 mm.',
);
const MEAN_GRADIENTS = missing(
  'mean-gradients',
  'mean gradients are loaded',
  'They start from zero, which costs up to 2 mm northward where gradients are not estimated.',
);
const DEFORMATION = missing(
  'gravitational-deformation',
  'file of gravitational deformation is loaded',
  'It is left out, which shifts the height of a large antenna by up to a centimetre, or more for the largest.',
);
const MOUNT_UNKNOWN: Shortfall = {
  kind: 'antenna-info',
  code: 'axis-offset-missing',
  message: (names) =>
    `Neither the session nor the products give the mount and axis offset of ${names}. An AZEL mount without offset is assumed; a real offset biases the height by as much.`,
};

function findOrReport<Kind extends ProductKind, Value>(
  resolution: Resolution,
  shortfall: Shortfall & { kind: Kind },
  name: string,
  look: (data: Product<Kind>['data']) => Value | undefined,
): Value | undefined {
  const value = resolution.find(shortfall.kind, look);
  if (value === undefined) resolution.report(shortfall, name);
  return value;
}

/** The file has no coordinates, so the frame tells where its stations are. */
function findMeanGradients(
  resolution: Resolution,
  frame: StationFrame | undefined,
  station: SessionStation,
): MeanGradients | undefined {
  const located = (table: Map<string, MeanGradients>): Site<MeanGradients>[] =>
    [...table].map(([name, values]) => ({
      name,
      positionM: frame?.sitesNamed(name)[0]?.segments[0].positionM,
      values: () => values,
    }));
  const look = (table: Map<string, MeanGradients>): MeanGradients | undefined =>
    table.get(station.name) ?? matchSite(located(table), station, MEAN_GRADIENT_RADIUS_M)?.values();
  return findOrReport(resolution, MEAN_GRADIENTS, station.name, look);
}

function resolveAntenna(
  resolution: Resolution,
  station: SessionStation,
): Pick<StationApriori, 'antenna' | 'mount' | 'axisOffsetM' | 'deformation'> {
  const { name } = station;
  const antenna = findOrReport(resolution, ANTENNA, name, (table) => table.get(name));
  const mount = antenna?.mount ?? station.mount;
  const axisOffsetM = antenna?.axisOffset.lengthM ?? station.axisOffsetM;
  if (mount === undefined || axisOffsetM === undefined) resolution.report(MOUNT_UNKNOWN, name);
  // Few antennas have been surveyed, so one that the file lacks is no cause for a warning.
  const models = resolution.useBest('gravitational-deformation');
  if (!models) resolution.report(DEFORMATION, name);
  const { middleMjd } = resolution;
  const deformation = models
    ?.get(name)
    ?.findLast(({ startMjd, endMjd }) => startMjd <= middleMjd && middleMjd < endMjd);
  return { antenna, mount: mount ?? 'AZEL', axisOffsetM: axisOffsetM ?? 0, deformation };
}

export function resolveStation(
  resolution: Resolution,
  frame: StationFrame | undefined,
  station: SessionStation,
): StationApriori {
  const { name } = station;
  const codes = resolution.find('station-codes', (table) => table.get(name));
  const position = resolvePosition(resolution, frame, station, codes);
  return {
    name,
    ...position,
    twoLetterCode: codes?.twoLetterCode,
    description: codes?.description,
    ...resolveAntenna(resolution, station),
    oceanLoading: findOrReport(resolution, OCEAN_LOADING, name, (sites) =>
      matchSite(sites, station, OCEAN_LOADING_RADIUS_M)?.values(),
    ),
    oceanPoleTide: findOrReport(resolution, OCEAN_POLE_TIDE, name, (sites) =>
      matchSite(sites, station, OCEAN_POLE_TIDE_RADIUS_M)?.values(),
    ),
    atmosphericTides: findOrReport(resolution, ATMOSPHERIC_TIDES, name, (sites) =>
      matchSite(sites, station, ATMOSPHERIC_TIDE_RADIUS_M)?.values(),
    ),
    loadingSeries: resolveLoadingSeries(resolution, station),
    meanGradients: findMeanGradients(resolution, frame, station),
    vmf: resolveVmfSeries(resolution, name),
  };
}
