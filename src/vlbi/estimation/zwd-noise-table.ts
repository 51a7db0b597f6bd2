// B. Soja, Anwendung eines Kalman-Filters in der Auswertung von VLBI-Daten, DGK Reihe C 780 (2016), tables 6.3 and A.1.

export const ZWD_NOISE_TABLES = ['station-mean', 'CONT02', 'CONT05', 'CONT08', 'CONT11', 'CONT14'] as const;
export type ZwdNoiseTable = (typeof ZWD_NOISE_TABLES)[number];

/** In the order of ZWD_NOISE_TABLES; null where the station did not take part. */
const PSD_CM2_PER_DAY = new Map<string, (number | null)[]>([
  ['ALGOPARK', [33.1, 9.1, 57.2, null, null, null]],
  ['BADARY', [5.0, null, null, null, 3.9, 6.2]],
  ['FORTLEZA', [21.2, null, null, null, 21.4, 21.1]],
  ['GILCREEK', [5.9, 7.3, 4.5, null, null, null]],
  ['HART15M', [7.4, null, null, null, null, 7.4]],
  ['HARTRAO', [8.9, 14.9, 5.9, 4.4, 10.5, null]],
  ['HOBART12', [18.0, null, null, null, 18.5, 17.5]],
  ['HOBART26', [18.4, null, null, null, null, 18.4]],
  ['KATH12M', [9.8, null, null, null, null, 9.8]],
  ['KOKEE', [14.8, 14.9, 18.6, 17.5, 14.5, 8.4]],
  ['MATERA', [9.9, null, null, null, null, 9.9]],
  ['MEDICINA', [23.4, null, null, 23.4, null, null]],
  ['NYALES20', [3.1, 1.3, 2.0, 3.6, 6.0, 2.7]],
  ['ONSALA60', [17.5, 14.7, 21.3, 17.3, 28.0, 6.0]],
  ['SVETLOE', [30.1, null, 18.3, 42.0, null, null]],
  ['TIGOCONC', [14.6, null, 10.2, 14.0, 19.5, null]],
  ['TSUKUB32', [44.0, null, 28.9, 52.9, 39.8, 54.6]],
  ['WARK12M', [9.3, null, null, null, null, 9.3]],
  ['WESTFORD', [48.2, 21.8, 80.2, 41.7, 56.2, 41.2]],
  ['WETTZELL', [14.7, 17.9, 16.1, 20.4, 9.8, 9.3]],
  ['YARRA12M', [25.3, null, null, null, null, 25.3]],
  ['YEBES40M', [6.8, null, null, null, 7.9, 5.6]],
  ['ZELENCHK', [15.9, null, null, 13.6, 20.9, 13.1]],
]);

/** A station that missed the campaign has its mean; one that is not listed has nothing. */
export function tabulatedZwdPsdCm2PerDay(station: string, table: ZwdNoiseTable): number | undefined {
  const row = PSD_CM2_PER_DAY.get(station);
  return row?.[ZWD_NOISE_TABLES.indexOf(table)] ?? row?.[0] ?? undefined;
}
