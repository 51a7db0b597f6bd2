import { expect, it } from '@jest/globals';
import { localAxes } from '../../data/geodesy.js';
import { RAD_PER_DEG } from '../../numerics/units.js';
import { axisOffsetFactor } from './axis-offset.js';

const axes = localAxes({ latitudeRad: 25.6 * RAD_PER_DEG, longitudeRad: 1 });
const sine = (degrees) => Math.sin(degrees * RAD_PER_DEG);
const cosine = (degrees) => Math.cos(degrees * RAD_PER_DEG);
const toward = (elevation, azimuth) => [
  sine(elevation),
  cosine(elevation) * sine(azimuth),
  cosine(elevation) * cosine(azimuth),
];

it.each([
  ['AZEL', 90, 0],
  ['EQUA', 25.6, 0],
  ['X-YN', 0, 0],
  ['X-YE', 0, 90],
  ['RICH', 39.06, -0.12],
])('gives %s the sine of the angle from its fixed axis', (mount, axisElevation, axisAzimuth) => {
  for (const [elevation, azimuth] of [
    [30, 70],
    [55, 200],
    [90, 0],
  ]) {
    const along =
      sine(elevation) * sine(axisElevation) + cosine(elevation) * cosine(axisElevation) * cosine(azimuth - axisAzimuth);
    expect(axisOffsetFactor(mount, axes, toward(elevation, azimuth))).toBeCloseTo(Math.sqrt(1 - along ** 2), 6);
  }
});
