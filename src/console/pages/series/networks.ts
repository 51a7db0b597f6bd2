import { allPages, graphql } from '../../api/client.js';
import { type Remote, useLoad } from '../../api/hooks.js';
import type { Page } from '../../api/types.js';
import { groupBy } from '../../collections.js';

type Networks = Page<{ stationNames: string[] }>;

const NETWORKS = `query ($simulated: Boolean, $cursor: String) {
  solutions(simulated: $simulated, limit: 1000, cursor: $cursor) { nextCursor items { stationNames } }
}`;

/** The stations of each solution in the archive. */
export const useNetworks = (simulated: boolean): Remote<string[][]> =>
  useLoad(`networks ${simulated}`, async (signal) => {
    const pageAt = async (cursor?: string): Promise<Networks> =>
      (await graphql<{ solutions: Networks }>(NETWORKS, { simulated, cursor }, signal)).solutions;
    return (await allPages(pageAt)).map(({ stationNames }) => stationNames);
  });

export interface StationChoice {
  choices: string[];
  value: string;
}

/** The wanted station, or else the one that has observed most often. */
export function chooseStation(networks: string[][], wanted?: string): StationChoice {
  const counts = [...groupBy(networks.flat().sort(), (name) => name)];
  const [busiest] = counts.toSorted(([, a], [, b]) => b.length - a.length);
  return { choices: counts.map(([name]) => name), value: wanted ?? busiest?.[0] };
}

/** The same among those that have observed with the station. */
export function choosePartner(networks: string[][], station: string, wanted?: string): StationChoice {
  const partners = networks
    .filter((names) => names.includes(station))
    .map((names) => names.filter((name) => name !== station));
  return chooseStation(partners, wanted === station ? undefined : wanted);
}
