import { describe, expect, it } from '@jest/globals';
import { residualLayers } from './residual-layers.js';

const observation = (station1, station2, residualPs, status = 'used') => ({
  ...{ observation: 1, epoch: '2020-01-01T00:00:00Z', source: 'S', station1, station2, residualPs, sigmaPs: 5 },
  ...{ status, used: status === 'used', elevation1Deg: 10, elevation2Deg: 70, azimuth1Deg: 0, azimuth2Deg: 0 },
});

const residuals = [
  observation('A', 'B', 7),
  observation('B', 'C', 3),
  observation('A', 'C', 1),
  observation('A', 'B', 900, 'outlier'),
  observation('B', 'C', 50, 'flagged'),
];

const points = (choice) =>
  residualLayers(residuals, { byElevation: true, ...choice }).map(({ label, x, y }) => [label, x, y]);

describe('the residuals of a station', () => {
  it('have one sign and its own elevation, at whichever end it is', () => {
    expect(points({ station: 'B' })).toEqual([
      ['A', [70], [7]],
      ['C', [10], [-3]],
      ['Outlier', [70], [900]],
    ]);
  });

  it('are narrowed to a baseline, with the flagged ones on request', () => {
    expect(points({ station: 'B', partner: 'C', withLeftOut: true })).toEqual([
      ['C', [10], [-3]],
      ['Flagged', [10], [-50]],
    ]);
  });
});
