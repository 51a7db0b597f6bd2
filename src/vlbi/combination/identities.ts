// Centres name the same station or source differently, and number them afresh in each file.
import type { ProductSet } from '../apriori/product-set.js';
import type { NormalEquations, NormalSource, NormalStation } from '../data/normal-equations.js';
import { isSourceType, isStationType } from '../formats/sinex/index.js';
import { distance, norm } from '../numerics/vector3.js';

/** Earthquakes have moved an antenna by metres; neighbouring antennas stand tens of metres apart. */
export const SAME_STATION_M = 15;
/** Without a name or a number in common. */
const SAME_PLACE_M = 0.5;
const SAME_ECCENTRICITY_M = 0.001;

export const isUnnamed = ({ name, cdpCode }: Pick<NormalStation, 'name' | 'cdpCode'>): boolean => name === cdpCode;

/** The IVS name of a station that its file knows only by number. */
export function ivsNameOf(station: Pick<NormalStation, 'name' | 'cdpCode'>, products: ProductSet | undefined): string {
  if (!products || !isUnnamed(station)) return station.name;
  const listed = products
    .all('station-codes')
    .flatMap(({ data }) => [...data].map(([name, codes]) => ({ name, ...codes })));
  const framed = products.all('terrestrial-frame').flatMap(({ data }) => data.sites);
  return [...listed, ...framed].find(({ name, cdpCode }) => name && cdpCode === station.cdpCode)?.name ?? station.name;
}

/** Gives each station of many files one number. */
export class StationRegister {
  /** As last seen, with the best name and codes that any file gave. */
  readonly stations: NormalStation[] = [];
  private readonly byLabel = new Map<string, Set<number>>();

  /** The numbers of the stations of one file; two of them never get the same. */
  enter(stations: NormalStation[]): number[] {
    const taken = new Set<number>();
    return stations.map((station) => {
      const id = this.find(station, taken) ?? this.stations.length;
      const known: NormalStation | undefined = this.stations[id];
      const name = !known || (isUnnamed(known) && !isUnnamed(station)) ? this.freeName(station.name) : known.name;
      const codes = { cdpCode: known?.cdpCode ?? station.cdpCode, domes: known?.domes ?? station.domes };
      this.stations[id] = { ...(known && norm(station.positionM) === 0 ? known : station), name, ...codes };
      for (const label of [station.name, station.cdpCode]) {
        if (label) this.byLabel.set(label, (this.byLabel.get(label) ?? new Set<number>()).add(id));
      }
      taken.add(id);
      return id;
    });
  }

  private find(station: NormalStation, taken: Set<number>): number | undefined {
    const fits = (id: number, withinM: number): boolean => {
      const known = this.stations[id];
      const unplaced = norm(known.positionM) === 0 || norm(station.positionM) === 0;
      const near = unplaced ? withinM === SAME_STATION_M : distance(known.positionM, station.positionM) < withinM;
      const renumbered = known.cdpCode && station.cdpCode && known.cdpCode !== station.cdpCode;
      // Another number with another eccentricity is another monument under the same antenna.
      const otherMonument = renumbered && distance(known.eccentricityM, station.eccentricityM) > SAME_ECCENTRICITY_M;
      return near && !otherMonument && !taken.has(id);
    };
    for (const label of [station.name, station.cdpCode ?? '']) {
      for (const id of this.byLabel.get(label) ?? []) if (fits(id, SAME_STATION_M)) return id;
    }
    const nearby = this.stations.findIndex(
      (known, id) => !(known.cdpCode && station.cdpCode) && fits(id, SAME_PLACE_M),
    );
    return nearby < 0 ? undefined : nearby;
  }

  private freeName(wanted: string): string {
    let name = wanted;
    for (let n = 2; this.stations.some((station) => station.name === name); n++) name = `${wanted}_${n}`;
    return name;
  }
}

/** Gives each source of many files one number, by its ICRF designation, IERS name or IVS name. */
export class SourceRegister {
  readonly sources: NormalSource[] = [];
  private readonly byName = new Map<string, number>();

  enter(sources: NormalSource[]): number[] {
    const taken = new Set<number>();
    return sources.map((source) => {
      const names = [source.icrfDesignation, source.iersName, source.ivsName].filter((name) => name !== undefined);
      const found = names.map((name) => this.byName.get(name)).find((id) => id !== undefined && !taken.has(id));
      const id = found ?? this.sources.length;
      const known: NormalSource | undefined = this.sources[id];
      // A file without ICRF designations was made without a catalogue, so its IERS names may be IVS names.
      const leading = known && (known.icrfDesignation || !source.icrfDesignation) ? known : source;
      const clashes = !known && this.byName.has(source.iersName);
      this.sources[id] = {
        ...leading,
        iersName: clashes ? `${source.iersName}_${id}` : leading.iersName,
        ivsName: known?.ivsName ?? source.ivsName,
        defining: source.defining || (known?.defining ?? false),
      };
      for (const name of names) if (!this.byName.has(name)) this.byName.set(name, id);
      taken.add(id);
      return id;
    });
  }
}

/** The same equations with their stations and sources named anew, in their order. */
export function renameOwners(
  equations: NormalEquations,
  stationNames: string[],
  sourceNames?: string[],
): NormalEquations {
  const stations = new Map(equations.stations.map(({ name }, i) => [name, stationNames[i]]));
  const sources = new Map(equations.sources.map(({ iersName }, i) => [iersName, sourceNames?.[i] ?? iersName]));
  return {
    ...equations,
    stations: equations.stations.map((station, i) => ({ ...station, name: stationNames[i] })),
    sources: equations.sources.map((source) => ({ ...source, iersName: sources.get(source.iersName)! })),
    parameters: equations.parameters.map((parameter) => {
      const names = isStationType(parameter.type) ? stations : isSourceType(parameter.type) ? sources : undefined;
      return { ...parameter, owner: names?.get(parameter.owner) ?? parameter.owner };
    }),
  };
}
