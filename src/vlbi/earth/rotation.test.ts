import { describe, expect, it } from '@jest/globals';
import { RAD_PER_ARCSEC, RAD_PER_DEG, RAD_PER_MAS, RAD_PER_UAS } from '../numerics/units.js';
import { distance, rotate, scale } from '../numerics/vector3.js';
import { epochFromIso } from '../time/epoch.js';
import { delaunayArguments, roughTtMjd } from './arguments.js';
import { interpolateEop } from './daily-eop.js';
import { solarSystem } from './ephemeris.js';
import { polarMotion, terrestrialToCelestial } from './orientation.js';
import { celestialPole, celestialPoleSeries } from './precession-nutation.js';
import { azimuthRad, celestialToTerrestrial, sunDirection } from './sky.js';
import { libration, librationSeries, oceanTideEop } from './subdaily-eop.js';
import { zonalTideS } from './zonal-tides.js';

describe('the test cases of the IERS Conventions (2010)', () => {
  it('FUNDARG', () => {
    const expected = [2.291187512612069, 6.212931111003726, 3.658025792050573, 4.554139562402433, -0.5167379217231804];
    delaunayArguments(54465).forEach((angle, i) => expect(angle).toBeCloseTo(expected[i], 10));
  });

  it('RG_ZONT2', () => {
    expect(zonalTideS(54465)).toBeCloseTo(7.983287678576557e-2, 11);
    // The routine's LOD has a table of its own, rounded to 1 ns in each of 62 terms.
    const lodS = (zonalTideS(54464.99) - zonalTideS(54465.01)) / 0.02;
    expect(Math.abs(lodS - 5.035331113978199e-5)).toBeLessThan(5e-8);
  });

  it('PMSDNUT2', () => {
    const [xUas, yUas] = librationSeries(54335, 54335);
    expect(xUas).toBeCloseTo(24.83144238273365, 4);
    expect(yUas).toBeCloseTo(-14.09240692041838, 4);
  });

  it('UTLIBR', () => {
    expect(librationSeries(44239.1, 44239.1)[2]).toBeCloseTo(2.441143834386762, 5);
    expect(librationSeries(55227.4, 55227.4)[2]).toBeCloseTo(-2.65570584433568, 5);
  });
});

describe('against ERFA', () => {
  it.each([
    [44300.37, -400.72731258, -8.25516043, -0.00943935],
    [51544.5, -5.55808988, -5.77638839, -0.00209028],
    [58484.81, 374.78153193, -5.52810317, 0.00306712],
    [64000.13, 684.55927943, -11.73392834, 0.01816814],
  ])('X, Y and s of xys06a at MJD %f', (ttMjd, x, y, s) => {
    const { xRad, yRad, sRad } = celestialPole(ttMjd);
    expect(Math.abs(xRad - x * RAD_PER_ARCSEC)).toBeLessThan(0.1 * RAD_PER_UAS);
    expect(Math.abs(yRad - y * RAD_PER_ARCSEC)).toBeLessThan(0.1 * RAD_PER_UAS);
    expect(Math.abs(sRad - s * RAD_PER_ARCSEC)).toBeLessThan(4 * RAD_PER_UAS);
  });

  it('turns a station as c2txy does, with celestial pole offsets, to 0.1 mm', () => {
    const pole = celestialPole(58484.81, 0.3 * RAD_PER_MAS, -0.2 * RAD_PER_MAS);
    const wobble = polarMotion(86 * RAD_PER_MAS, 271 * RAD_PER_MAS);
    const matrix = terrestrialToCelestial(58484.81, { mjd: 58484, seconds: 69914.75 }, pole, wobble);
    expect(distance(rotate(matrix, [3e6, -4e6, 3.9e6]), [4677972.34312, -1784116.81989, 3891465.267735])).toBeLessThan(
      1e-4,
    );
  });

  it.each([
    {
      ttMjd: 44300.37,
      velocityMPerS: [-9573.9998, -26103.2307, -11319.9616],
      sunKm: [141204681, -41542571, -18012310],
      moonKm: [-396182.6, 75475.1, 45335.7],
    },
    {
      ttMjd: 51544.5,
      velocityMPerS: [-29784.947, -5029.7539, -2180.6444],
      sunKm: [26499030, -132757418, -57556717],
      moonKm: [-291605.5, -266715.2, -76099.0],
    },
    {
      ttMjd: 58484.81,
      velocityMPerS: [-29767.2645, -5227.0421, -2264.9564],
      sunKm: [27629660, -132562605, -57465430],
      moonKm: [-236471.3, -296074.8, -93193.8],
    },
    {
      ttMjd: 64000.13,
      velocityMPerS: [-20444.4585, -20391.2646, -8839.823],
      sunKm: [109505920, -90707027, -39318970],
      moonKm: [-400074.8, -4433.6, -3643.3],
    },
  ])('the ephemerides epv00 and moon98 at MJD $ttMjd', ({ ttMjd, velocityMPerS, sunKm, moonKm }) => {
    const { earth, sun, moon } = solarSystem(ttMjd);
    expect(distance(earth.velocityMPerS, velocityMPerS)).toBeLessThan(0.01);
    expect(distance(scale(sun.positionM, 1e-3), sunKm)).toBeLessThan(50);
    expect(distance(scale(moon.positionM, 1e-3), moonKm)).toBeLessThan(3);
  });
});

describe('interpolated series', () => {
  const mjds = Array.from({ length: 40 }, (_, i) => 58000.013 + 0.37 * i);

  it('keep the celestial pole within 0.01 µas, which is 0.0003 mm', () => {
    for (const mjd of mjds) {
      const [x, y] = celestialPoleSeries(mjd);
      const { xRad, yRad } = celestialPole(mjd);
      expect(Math.hypot(xRad - x, yRad - y)).toBeLessThan(0.01 * RAD_PER_UAS);
    }
  });

  it('keep semi-diurnal terms within 1e-5 of their amplitude', () => {
    for (const mjd of mjds) {
      expect(Math.abs(1e6 * libration(mjd).ut1S - librationSeries(mjd, roughTtMjd(mjd))[2])).toBeLessThan(3e-5);
    }
  });

  it('give each column of an ocean tide table its sine and cosine', () => {
    const constant = {
      multipliers: [0, 0, 0, 0, 0, 0],
      xPoleUas: [9, 1],
      yPoleUas: [9, 2],
      ut1Us: [9, 3],
      lodUs: [9, 9],
    };
    const { xPoleRad, yPoleRad, ut1S } = oceanTideEop([constant])(58000.3);
    [xPoleRad / RAD_PER_UAS, yPoleRad / RAD_PER_UAS, ut1S * 1e6].forEach((value, i) =>
      expect(value).toBeCloseTo(i + 1, 9),
    );
  });
});

describe('daily Earth orientation', () => {
  const mjd = Float64Array.from({ length: 7 }, (_, i) => 58000 + i);
  const cubic = (day) => 1e-9 * (day - 58002) ** 3;
  const tidal = (day) => -37 - 1e-3 * (day - 58000) + zonalTideS(roughTtMjd(day));
  const column = mjd.map(cubic);
  const table = { mjd, xPoleRad: column, yPoleRad: column, dXRad: column, dYRad: column, ut1MinusTaiS: mjd.map(tidal) };

  it.each([58000.2, 58003.5, 58005.9])('follows a cubic and the zonal tides at %f', (day) => {
    const eop = interpolateEop(table, { rows: 4, zonalTides: true })(day);
    expect(eop.xPoleRad).toBeCloseTo(cubic(day), 18);
    expect(eop.ut1MinusTaiS).toBeCloseTo(tidal(day), 12);
  });

  it('draws straight lines on request, and outside the table', () => {
    expect(interpolateEop(table, { rows: 2, zonalTides: false })(58003.5).xPoleRad).toBeCloseTo(4.5e-9, 18);
    expect(interpolateEop(table, { rows: 4, zonalTides: false })(58008).xPoleRad).toBeCloseTo(138e-9, 18);
  });
});

describe('the sky for planning', () => {
  it('has the Sun over the tropic, near Greenwich, at noon of the June solstice', () => {
    const noon = epochFromIso('2020-06-20T12:00:00Z');
    const [x, y, z] = rotate(celestialToTerrestrial(noon), sunDirection(noon));
    expect(Math.asin(z) / RAD_PER_DEG).toBeCloseTo(23.436, 2);
    // The equation of time is −1 min 42 s.
    expect(Math.atan2(y, x) / RAD_PER_DEG).toBeCloseTo(0.43, 1);
  });

  it('counts azimuth from north through east', () => {
    expect(azimuthRad([0, 1, 0])).toBeCloseTo(Math.PI / 2, 12);
    expect(azimuthRad([0, -1, 1])).toBeCloseTo((7 * Math.PI) / 4, 12);
  });
});
