import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { ProductSet } from '../../src/vlbi/apriori/product-set.js';
import { isoToMjd, mjdToIso, positionOf } from '../../src/vlbi/data/frame-motion.js';
import { writeNgs } from '../../src/vlbi/formats/ngs/write-ngs.js';
import { distance } from '../../src/vlbi/numerics/vector3.js';
import { simulateSession } from '../../src/vlbi/simulation/simulate.js';
import { QUICK_SIMULATION } from '../../src/vlbi/simulation/simulation-options.js';
import { startServer } from '../support/server.js';
import { sessionSinex } from './synthetic-sinex.js';
import { FIRST_MJD, globalSites, observe, positionsCsv, referenceSsc, truePositionM } from './synthetic.js';

const QUAKE_MJD = FIRST_MJD + 500;
const sites = globalSites(6);
const shaken = { ...sites[0], localM: (mjd) => [0, mjd < QUAKE_MJD ? 0 : 0.8, 0] };
const breaks = [{ station: shaken.name, epoch: mjdToIso(QUAKE_MJD), kind: 'earthquake' }];
const sessions = observe([shaken, ...sites.slice(1)], { sessions: 40, years: 3 });
const offM = (point, site = shaken) => distance(positionOf(point), truePositionM(site, isoToMjd(point.epoch)));

let server, analyst;
beforeAll(async () => {
  server = await startServer();
  analyst = await server.withNewKey('analyst');
  await server.post('/v1/apriori?fileName=truth.ssc', referenceSsc(sites));
});
afterAll(() => server.stop());

describe('a frame from an uploaded CSV', () => {
  let file, frameId, path;
  beforeAll(async () => {
    file = await analyst.post('/v1/position-files?fileName=positions.csv', positionsCsv(sessions));
    ({ frameId } = await analyst.runJob({
      type: 'frame',
      name: 'Trial',
      positionFileIds: [file.id],
      options: { breaks },
    }));
    path = `/v1/frames/${frameId}`;
  });

  it('holds the stations, their breaks and the alignment', async () => {
    const frame = await analyst.get(path);
    expect(frame).toMatchObject({
      name: 'Trial',
      version: 1,
      sessions: 40,
      keepCurrent: false,
      alignment: { parameters: 12 },
    });
    expect(frame.breaks).toMatchObject([{ eastMm: expect.closeTo(800, 1) }]);
    expect(offM(frame.stations[0])).toBeLessThan(1e-5);
  });

  it('gives a position at any epoch, with an error that grows in a prediction, alike in REST and GraphQL', async () => {
    const at = (epoch) => analyst.get(`${path}/stations/site000/position?epoch=${epoch}`);
    const [past, future] = [await at('2002-01-01'), await at('2010-01-01')];
    expect([past.predicted, future.predicted]).toEqual([false, true]);
    expect(Math.max(offM(past), offM(future))).toBeLessThan(1e-4);
    expect(future.sigmaUpMm).toBeGreaterThan(5 * past.sigmaUpMm);
    const { frame } = await analyst.graphql(
      `{ frame(id: "${frameId}") { stations { name } breaks { kind } position(station: "SITE000", epoch: "2010-01-01") { xM sigmaUpMm } } }`,
    );
    expect(frame.position).toEqual({ xM: future.xM, sigmaUpMm: future.sigmaUpMm });
    expect([frame.stations.length, frame.breaks]).toEqual([6, [{ kind: 'earthquake' }]]);
    expect((await analyst.request('GET', `${path}/stations/NOWHERE/position?epoch=2002-01-01`)).status).toBe(404);
  });

  it('pages a series at the input epochs or at even steps', async () => {
    const series = `${path}/stations/SITE000/series`;
    const first = await analyst.get(`${series}?limit=25`);
    const second = await analyst.get(`${series}?limit=25&cursor=${first.nextCursor}`);
    expect([...first.items, ...second.items].map(({ epoch }) => epoch)).toEqual(
      sessions.map(({ mjd }) => mjdToIso(mjd)),
    );
    expect(second).toMatchObject({ nextCursor: null, items: Array(15).fill({ used: true }) });
    const { items } = await analyst.get(`${series}?from=2020-01-01&to=2020-01-31&stepDays=10`);
    expect(items.map(({ epoch }) => epoch.slice(0, 10))).toEqual(['2020-01-01', '2020-01-11', '2020-01-21']);
  });

  it.each([
    ['sinex', /^%=SNX 2.02/],
    ['ssc?toleranceMm=1', /^KALVI Trial v1 STATION POSITIONS/],
    ['frame.csv', /^station,cdp_code,/],
    ['series.csv', /^station,epoch,x_m,y_m,z_m\n(SITE.*\n){240}$/],
    ['residuals.csv', /^station,epoch,used,/],
  ])('is exported as %s', async (file, pattern) => expect(await analyst.get(`${path}/${file}`)).toMatch(pattern));

  it('is compared with the a priori frame, and with itself as an a priori product', async () => {
    const comparison = await analyst.get(`/v1/frames/comparison?frameId=${frameId}`);
    expect(comparison).toMatchObject({ parameters: 14, leftOut: [{ station: 'SITE000', reason: 'earthquake' }] });
    expect(comparison.wrms.upMm).toBeLessThan(0.01);
    const product = await analyst.post(`${path}/apriori`, {});
    expect(product).toMatchObject({ kind: 'terrestrial-frame', edition: 'KALVI Trial v1', published: false });
    const query = `edition=${product.id}&referenceFrameId=${frameId}&epoch=2003-06-01&parameters=7&stations=SITE000,SITE001,SITE002,SITE003`;
    const own = await analyst.get(`/v1/frames/comparison?${query}`);
    expect([own.ratesPerYear, own.residuals.length]).toEqual([undefined, 4]);
    expect(own.wrms.eastMm).toBeLessThan(0.2);
  });

  it('is private until it is published, and keeps its input from being deleted', async () => {
    const status = async (client, method, where) => (await client.request(method, where)).status;
    const reads = [path, `${path}/ssc`, `${path}/stations/SITE000/series`, `/v1/frames/comparison?frameId=${frameId}`];
    for (const where of reads) expect(await status(server.nobody, 'GET', where)).toBe(404);
    expect((await server.post(`${path}/apriori`, { toleranceMm: 5 })).published).toBe(false);
    await analyst.post(`${path}/publish`);
    for (const where of reads) expect(await status(server.nobody, 'GET', where)).toBe(200);
    expect(await status(analyst, 'DELETE', `/v1/position-files/${file.id}`)).toBe(409);
  });

  it('refuses a bad file and bad requests, naming the cause', async () => {
    const upload = await analyst.request(
      'POST',
      '/v1/position-files',
      'station,epoch,x_m,y_m,z_m\nA,2020-01-01,1,2,3\n',
    );
    expect(upload.body).toMatchObject({ line: 2, detail: expect.stringContaining('surface of the Earth') });
    const submit = async (request) => (await analyst.request('POST', '/v1/jobs', { type: 'frame', ...request })).body;
    expect(await submit({ solutionIds: ['none'] })).toMatchObject({ status: 404 });
    expect(await submit({})).toMatchObject({ code: 'nothing-selected' });
    expect(await submit({ positionFileIds: [file.id], options: { model: 'cubic' } })).toMatchObject({
      field: 'options.model',
    });
  });
});

describe('a frame from the archive', () => {
  const steady = observe(sites, { sessions: 8, years: 2, datumErrorM: 0.01 });
  const add = (i) => analyst.post('/v1/normal-equations', sessionSinex(steady[i], sites));
  const publish = ({ id }) => analyst.post(`/v1/normal-equations/${id}/publish`);

  async function settled(frameId) {
    for (;;) {
      const { items } = await analyst.get('/v1/jobs?type=frame');
      const open = items.find(({ status }) => ['accepted', 'running'].includes(status));
      if (!open) return analyst.get(`/v1/frames/${frameId}/latest`);
      await analyst.finished(open.id);
    }
  }

  it('gains a version when sessions are published, until it is told to stop', async () => {
    const stored = [];
    for (let i = 0; i < 4; i++) stored.push(await add(i));
    const options = { covariance: 'full', selection: { minSpanYears: 0 } };
    const { frameId } = await analyst.runJob({ type: 'frame', options, publish: true });
    for (let i = 4; i < 8; i++) stored.push(await add(i));
    await publish(stored[0]);
    expect(await settled(frameId)).toMatchObject({ version: 1, sessions: 4, keepCurrent: true });

    await Promise.all(stored.slice(4, 7).map(publish));
    const latest = await settled(frameId);
    expect(latest).toMatchObject({ lineageId: frameId, sessions: 7, published: true });
    expect(latest.version).toBeLessThanOrEqual(3);
    const frame = await server.nobody.get(`/v1/frames/${latest.id}`);
    expect(frame.options.covariance).toBe('full');
    expect(offM(frame.stations[2], sites[2])).toBeLessThan(1e-5);
    expect((await analyst.get(`/v1/frames/${frameId}`)).sessions).toBe(4);
    expect((await analyst.get(`/v1/frames?lineageId=${frameId}&latestOnly=true`)).items).toMatchObject([
      { id: latest.id },
    ]);

    await analyst.ok('PATCH', `/v1/frames/${frameId}`, { keepCurrent: false });
    await publish(stored[7]);
    expect((await settled(frameId)).id).toBe(latest.id);
    await analyst.runJob({ type: 'frame', extendFrameId: frameId, normalEquationsIds: [stored[7].id] });
    expect(await settled(frameId)).toMatchObject({ version: latest.version + 1, sessions: 8, published: false });
  });

  describe('beside private solutions', () => {
    const later = observe(sites, { sessions: 8, years: 2, seed: 2 }).map((one) => ({ ...one, mjd: one.mjd + 1000 }));
    const filter = { from: mjdToIso(FIRST_MJD + 990) };
    const addAs = (client, i) => client.post('/v1/normal-equations', sessionSinex(later[i], sites));
    const addPublished = async (i) => publish(await addAs(analyst, i));

    it('stops being kept current when a later version says so', async () => {
      await addPublished(0);
      const { frameId } = await analyst.runJob({ type: 'frame', filter, publish: true });
      const normalEquationsIds = [(await addAs(analyst, 1)).id];
      await analyst.runJob({ type: 'frame', extendFrameId: frameId, normalEquationsIds, keepCurrent: false });
      await addPublished(2);
      expect(await settled(frameId)).toMatchObject({ version: 2, published: false });
      expect((await analyst.get(`/v1/frames/${frameId}`)).keepCurrent).toBe(false);

      // As the extension of the published version that a private one has overtaken.
      await analyst.runJob({ type: 'frame', extendFrameId: frameId, keepPublished: true });
      expect(await settled(frameId)).toMatchObject({ version: 3, published: false });
    });

    it("takes no one else's into an admin's frame unless they are named", async () => {
      const [withdrawn, hidden, named] = [await addAs(analyst, 4), await addAs(analyst, 5), await addAs(analyst, 6)];
      await publish(withdrawn);
      await addAs(server, 7);
      const frameOf = async (request) => {
        const { frameId } = await server.runJob({ type: 'frame', keepCurrent: false, ...request });
        return server.get(`/v1/frames/${frameId}`);
      };
      const first = await frameOf({ filter: { from: mjdToIso(later[4].mjd - 1) }, normalEquationsIds: [named.id] });
      expect([hidden.published, first.sessions]).toEqual([false, 3]);
      await analyst.post(`/v1/normal-equations/${withdrawn.id}/unpublish`);
      const second = await frameOf({ extendFrameId: first.id });
      expect([second.sessions, second.warnings[0].code]).toEqual([2, 'input-withdrawn']);
    });
  });
});

describe('a frame from a solution', () => {
  it("serves as the next job's a priori, which then has nothing left to adjust", async () => {
    const stationMotions = [{ station: 'SIMALPS', kind: 'offset', upMm: 300, eastMm: 0, northMm: 0 }];
    const { session } = simulateSession(new ProductSet(), { ...QUICK_SIMULATION, stationMotions });
    const { id: sessionId } = await analyst.upload(writeNgs({ ...session, simulatedWithoutProducts: false }));
    async function solve(apriori?) {
      const { solutionId } = await analyst.runJob({
        type: 'solve',
        sessionId,
        options: { apriori, editing: { enabled: false } },
      });
      const { stations, aprioriProductIds } = await analyst.get(`/v1/solutions/${solutionId}`);
      return { solutionId, aprioriProductIds, upMm: Math.max(...stations.map(({ upMm }) => Math.abs(upMm))) };
    }
    const first = await solve();
    const { frameId } = await analyst.runJob({ type: 'frame', solutionIds: [first.solutionId] });
    const product = await analyst.post(`/v1/frames/${frameId}/apriori`, {});
    const second = await solve({ editions: [product.id] });
    expect(second.aprioriProductIds).toContain(product.contentHash);
    expect(first.upMm).toBeGreaterThan(100);
    expect(second.upMm).toBeLessThan(2);
    expect((await analyst.request('DELETE', `/v1/solutions/${first.solutionId}`)).status).toBe(409);
  });
});
