// An invented network and sky. No catalogue knows these names, so no a priori product moves them.
import { fromGeodetic } from '../../data/geodesy.js';
import type { SessionSource } from '../../data/session.js';
import { RAD_PER_DEG } from '../../numerics/units.js';
import { type Antenna, vgosAntenna } from './antenna.js';

/** In an order that makes the first few of them a usable network, however few. */
const SITES: [name: string, latitudeDeg: number, longitudeDeg: number, heightM: number][] = [
  ['SIMALPS', 47, 11, 600],
  ['SIMHUDSN', 43, -74, 200],
  ['SIMARCTC', 70, 25, 100],
  ['SIMJAPAN', 39, 141, 150],
  ['SIMHAWAI', 21, -157, 400],
  ['SIMKAROO', -31, 23, 1200],
  ['SIMOUTBK', -24, 133, 550],
  ['SIMCEARA', -6, -40, 300],
  ['SIMPAMPA', -36, -63, 100],
  ['SIMDECCN', 17, 77, 500],
  ['SIMOTAGO', -45, 170, 400],
  ['SIMSONOR', 30, -111, 700],
  ['SIMALTAI', 51, 86, 900],
  ['SIMATLAS', 31, -7, 1500],
  ['SIMYUKON', 63, -137, 600],
  ['SIMKENYA', 0, 37, 1800],
  ['SIMJAVA', -7, 110, 300],
  ['SIMTAHIT', -17.6, -149.4, 200],
  ['SIMANDES', -13, -73, 3000],
  ['SIMPERTH', -32, 117, 250],
  ['SIMYUNAN', 24, 101, 1700],
  ['SIMICELD', 65, -19, 700],
  ['SIMOMAN', 22, 57, 300],
  ['SIMGHANA', 8, -1, 150],
  ['SIMFUEGO', -54, -68, 150],
  ['SIMFIJI', -17.8, 178, 250],
  ['SIMKAMCH', 55, 159, 300],
  ['SIMCUBA', 22, -80, 100],
  ['SIMURAL', 57, 60, 350],
  ['SIMMADAG', -20, 47, 1400],
  ['SIMENDER', -67, 50, 300],
  ['SIMROSS', -77, 163, 100],
  ['SIMPRAIR', 51, -101, 400],
  ['SIMLUZON', 16, 121, 300],
  ['SIMTAURS', 38, 34, 1100],
  ['SIMKERGL', -49.3, 69.5, 100],
  ['SIMTHULE', 77, -68, 300],
  ['SIMLENA', 63, 128, 200],
  ['SIMPAPUA', -6, 145, 1600],
  ['SIMNAMIB', -20, 16, 1300],
];

export const BUILT_IN_ANTENNAS: readonly Antenna[] = SITES.map(([name, latitudeDeg, longitudeDeg, heightM]) =>
  vgosAntenna(
    name,
    fromGeodetic({ latitudeRad: latitudeDeg * RAD_PER_DEG, longitudeRad: longitudeDeg * RAD_PER_DEG, heightM }),
  ),
);

const GOLDEN_FRACTION = (Math.sqrt(5) - 1) / 2;

const twoDigits = (value: number): string => String(Math.floor(value)).padStart(2, '0');

/** Sources spread evenly over the sky on a Fibonacci lattice, named by hour, minute and degree, as in S0012+34. */
export const builtInSources = (count: number): SessionSource[] =>
  Array.from({ length: count }, (_, index) => {
    const turns = ((index + 0.5) * GOLDEN_FRACTION) % 1;
    const decRad = Math.asin(1 - (2 * index + 1) / count);
    const hourAndMinute = twoDigits(24 * turns) + twoDigits((1440 * turns) % 60);
    const name = `S${hourAndMinute}${decRad < 0 ? '-' : '+'}${twoDigits(Math.abs(decRad) / RAD_PER_DEG)}`;
    return { name, raRad: 2 * Math.PI * turns, decRad };
  });
