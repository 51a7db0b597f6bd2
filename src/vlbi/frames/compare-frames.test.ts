import { describe, expect, it } from '@jest/globals';
import { globalSites, referenceSsc } from '../../../test/frames/synthetic.js';
import { parseProduct, ProductSet } from '../apriori/product-set.js';
import { add, scale } from '../numerics/vector3.js';
import { compareFrames } from './compare-frames.js';
import { viewOfProducts } from './frame-view.js';

const view = (sites) => viewOfProducts(new ProductSet([parseProduct(Buffer.from(referenceSsc(sites)), 'frame.ssc')]));
const sites = globalSites(12);
const moved = sites.map((site, i) => ({
  ...site,
  originM: add(scale(site.originM, 1 + 2e-9), [i === 4 ? 0.2 : 0, 0, 0]),
  velocityMPerYear: add(site.velocityMPerYear, [0, 0.001, 0]),
}));

describe('comparing frames', () => {
  it('gives the parameters at the epoch asked for, and leaves out a station that does not fit', () => {
    const comparison = compareFrames(view(sites), view(moved.slice(1)), { epoch: '2011-04-01T12:00:00Z' });
    expect(comparison).toMatchObject({
      values: { scalePpb: expect.closeTo(2, 3), tyMm: expect.closeTo(10, 2), txMm: expect.closeTo(0, 2) },
      ratesPerYear: { tyMm: expect.closeTo(1, 4) },
      leftOut: [{ station: 'SITE004', reason: 'outlier' }],
    });
    expect(comparison.residuals).toHaveLength(10);
  });

  it('uses exactly the stations that are named', () => {
    const stations = sites.map(({ name }) => name);
    expect(compareFrames(view(sites), view(moved), { stations, parameters: 7 }).residuals).toHaveLength(12);
    expect(() => compareFrames(view(sites), view(moved.slice(1)), { stations })).toThrow('SITE000 is not in both');
  });
});
