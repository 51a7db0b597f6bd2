// The cases are those published with the routines of the IERS Conventions (2010).
import { describe, expect, it } from '@jest/globals';
import { RAD_PER_ARCSEC, RAD_PER_MAS } from '../numerics/units.js';
import { distance, rotate } from '../numerics/vector3.js';
import { epochFromIso, toMjd } from '../time/epoch.js';
import { atmosphericTidesM } from './atmospheric-tides.js';
import { J2000_MJD } from './constants.js';
import { geocentricPlace } from './geocentric.js';
import { oceanLoadingM, oceanTidePhasors } from './ocean-loading.js';
import { poleTideM, wobble } from './pole-tide.js';
import { solidTideForcing, solidTideM } from './solid-tide.js';

// The routine's fourth case repeats the output of the third, with a Sun 0.1 au away.
const DEHANTTIDEINEL = [
  {
    date: '2009-04-13',
    stationM: [4075578.385, 931852.89, 4801570.154],
    sunM: [137859926952.015, 54228127881.435, 23509422341.696],
    moonM: [-179996231.920342, -312468450.131567, -169288918.59216],
    expectedM: [0.07700420357108126, 0.06304056321824968, 0.05516568152597247],
  },
  {
    date: '2012-07-13',
    stationM: [1112189.66, -4842955.026, 3985352.284],
    sunM: [-54537460436.2357, 130244288385.279, 56463429031.5996],
    moonM: [300396716.912, 243238281.451, 120548075.939],
    expectedM: [-0.02036831479592076, 0.056582547762259724, -0.07597679676871742],
  },
  {
    date: '2015-07-15',
    stationM: [1112200.5696, -4842957.8511, 3985345.9122],
    sunM: [100210282451.6279, 103055630398.316, 56855096480.4475],
    moonM: [369817604.4348, 1897917.5258, 120804980.8284],
    expectedM: [0.0050957086917236384, 0.08286630259835287, -0.06366349254041896],
  },
];

const HARDISP = [
  {
    site: 'Onsala',
    amplitudeM: [
      [0.00352, 0.00123, 0.0008, 0.00032, 0.00187, 0.00112, 0.00063, 3e-5, 0.00082, 0.00044, 0.00037],
      [0.00144, 0.00035, 0.00035, 8e-5, 0.00053, 0.00049, 0.00018, 9e-5, 0.00012, 5e-5, 6e-5],
      [0.00086, 0.00023, 0.00023, 6e-5, 0.00029, 0.00028, 0.0001, 7e-5, 4e-5, 2e-5, 1e-5],
    ],
    phaseLagDeg: [
      [-64.7, -52.0, -96.2, -55.2, -58.8, -151.4, -65.6, -138.1, 8.4, 5.2, 2.1],
      [85.5, 114.5, 56.5, 113.6, 99.4, 19.1, 94.1, -10.4, -167.4, -170.0, -177.7],
      [109.5, 147.0, 92.7, 148.8, 50.5, -55.1, 36.4, -170.4, -15.0, 2.3, 5.2],
    ],
    upUm: [
      3094, 1812, 218, -1104, -1668, -1209, 235, 2337, 4554, 6271, 6955, 6299, 4305, 1294, -2163, -5375, -7695, -8669,
      -8143, -6290, -3566, -593, 1992, 3689,
    ],
    southUm: [
      -1538, -950, -248, 404, 863, 1042, 926, 580, 125, -291, -537, -526, -244, 245, 819, 1326, 1622, 1610, 1262, 633,
      -155, -941, -1561, -1889,
    ],
    westUm: [
      -895, -193, 421, 741, 646, 137, -667, -1555, -2278, -2615, -2430, -1706, -559, 793, 2075, 3024, 3448, 3272, 2557,
      1477, 282, -766, -1457, -1680,
    ],
  },
  {
    site: 'Reykjavik',
    amplitudeM: [
      [0.02359, 0.01481, 0.00448, 0.00419, 0.00273, 0.00033, 0.00088, 5e-5, 0.00081, 0.00034, 0.00034],
      [0.00514, 0.0028, 0.00089, 0.00078, 0.00106, 0.00074, 0.00035, 0.00018, 4e-5, 1e-5, 3e-5],
      [0.00209, 0.00077, 0.00051, 0.00021, 0.00151, 0.00066, 0.00047, 0.00019, 0.00014, 8e-5, 6e-5],
    ],
    phaseLagDeg: [
      [78.5, 102.3, 76.3, 104.1, -52.0, -160.4, -52.6, -128.0, -174.8, -175.7, -178.1],
      [54.2, 93.8, 38.9, 96.9, 2.3, -12.5, 3.1, -31.6, -144.4, -122.6, -173.5],
      [156.2, -167.1, 141.9, -164.9, 155.9, 178.7, 155.6, -168.5, 177.7, 178.7, 179.7],
    ],
    upUm: [
      -5940, 13516, 29599, 38468, 38098, 28780, 13016, -5124, -21047, -30799, -32056, -24698, -10814, 5849, 20857,
      30226, 31437, 24079, 9945, -7426, -23652, -34618, -37515, -31544,
    ],
    southUm: [
      -1245, -1086, -353, 699, 1721, 2363, 2371, 1653, 310, -1383, -3048, -4288, -4794, -4416, -3208, -1413, 594, 2389,
      3606, 4022, 3601, 2505, 1044, -402,
    ],
    westUm: [
      -278, 3212, 5483, 5997, 4690, 1974, -1369, -4390, -6225, -6313, -4549, -1314, 2623, 6291, 8766, 9402, 7996, 4844,
      663, -3581, -6911, -8585, -8270, -6125,
    ],
  },
];

describe('solid tide', () => {
  it.each(DEHANTTIDEINEL)('gives the IERS value of $date to 0.001 mm', ({ date, stationM, sunM, moonM, expectedM }) => {
    const forcing = solidTideForcing(epochFromIso(date).mjd, sunM, moonM);
    expect(distance(solidTideM(geocentricPlace(stationM), forcing), expectedM)).toBeLessThan(1e-6);
  });
});

describe('ocean loading', () => {
  it.each(HARDISP)('gives the IERS values of $site for 24 hours to 0.001 mm', (site) => {
    const startMjd = toMjd(epochFromIso('2009-06-25T01:10:45Z'));
    for (let hour = 0; hour < 24; hour++) {
      const [up, east, north] = oceanLoadingM(site)(oceanTidePhasors(startMjd + hour / 24));
      expect(Math.abs(1e6 * up - site.upUm[hour])).toBeLessThan(1);
      expect(Math.abs(1e6 * east + site.westUm[hour])).toBeLessThan(1);
      expect(Math.abs(1e6 * north + site.southUm[hour])).toBeLessThan(1);
    }
  });
});

describe('pole tide', () => {
  it('counts from the secular pole, which stands at 88.54 and 389.7 mas in 2020', () => {
    const { m1Rad, m2Rad } = wobble(J2000_MJD + 20 * 365.25, 100 * RAD_PER_MAS, 400 * RAD_PER_MAS, 'secular');
    expect(m1Rad / RAD_PER_MAS).toBeCloseTo(11.46, 6);
    expect(m2Rad / RAD_PER_MAS).toBeCloseTo(-10.3, 6);
  });

  it('joins the two parts of the 2010 mean pole', () => {
    const [before, after] = [-0.01, 0.01].map((days) => wobble(J2000_MJD + 3652.5 + days, 0, 0, 'iers2010'));
    expect(before.m1Rad / RAD_PER_MAS).toBeCloseTo(after.m1Rad / RAD_PER_MAS, 2);
    expect(before.m2Rad / RAD_PER_MAS).toBeCloseTo(after.m2Rad / RAD_PER_MAS, 2);
  });

  it('lowers a station at 45° by 33 mm when the pole comes an arcsecond nearer', () => {
    const place = geocentricPlace([4.5e6, 0, 4.5e6]);
    const localM = rotate(place.axes, poleTideM(place, { m1Rad: RAD_PER_ARCSEC, m2Rad: 0 }));
    expect(distance(localM, [-0.033, 0, 0])).toBeLessThan(1e-12);
  });
});

describe('atmospheric tides', () => {
  it('counts the phase from noon', () => {
    const s1 = {
      phaseRad: 0,
      frequencyRadPerS: (2 * Math.PI) / 86400,
      accelerationRadPerS2: 0,
      cosineM: [1, 0, 0],
      sineM: [0, 0, 2],
    };
    expect(distance(atmosphericTidesM([s1], 58000.5), [1, 0, 0])).toBeLessThan(1e-9);
    expect(distance(atmosphericTidesM([s1], 58000.75), [0, 0, 2])).toBeLessThan(1e-9);
  });
});
