import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { solveSession } from '../../src/vlbi/analysis/solve-session.js';
import { ProductSet } from '../../src/vlbi/apriori/product-set.js';
import { VERSION } from '../../src/vlbi/data/version.js';
import { readSession } from '../../src/vlbi/formats/read-session.js';
import { readSinex } from '../../src/vlbi/formats/sinex/index.js';
import { observationsCsv } from '../../src/vlbi/formats/solution-csv.js';
import { startServer, type TestServer } from '../support/server.js';
import { allPages, csvRows, uploadSimulated } from './simulated.js';

let server: TestServer;
let day, intensive, job, path, direct;

const solve = (sessionId, more = {}) => server.runJob({ type: 'solve', sessionId, ...more });
const idsOf = async (query) => (await server.get(`/v1/solutions?${query}`)).items.map(({ id }) => id);
const solutionCount = async () => (await idsOf('')).length;

beforeAll(async () => {
  server = await startServer();
  day = await uploadSimulated(server, { outliers: { fraction: 0.01 } });
  intensive = await uploadSimulated(server, {
    stationCount: 2,
    durationHours: 1,
    scanIntervalS: 0,
    start: '2020-02-01',
  });
  job = await solve(day.id, { options: { elevationCutoffDeg: 7 } });
  path = `/v1/solutions/${job.solutionId}`;
  direct = solveSession(readSession(Buffer.from(day.file)), new ProductSet(), { elevationCutoffDeg: 7 });
});
afterAll(() => server.stop());

describe('a stored solution', () => {
  it('is the solution.json of the library, with its provenance', async () => {
    expect(await server.get(path)).toMatchObject({
      ...JSON.parse(JSON.stringify(direct.solution)),
      id: job.solutionId,
      sessionId: day.id,
      jobId: job.id,
      provenance: { sessionHash: day.contentHash, softwareVersion: VERSION },
    });
  });

  it('gives its observations as CSV, and as JSON by pages', async () => {
    const { body, headers } = await server.request('GET', `${path}/observations.csv`);
    expect(body).toBe(observationsCsv(direct.residuals));
    const held = { 'if-none-match': headers.get('etag') };
    expect((await server.request('GET', `${path}/observations.csv`, undefined, held)).status).toBe(304);

    const rows = await allPages(server, `${path}/residuals?`, 400);
    expect(rows.map(({ residualPs }) => residualPs)).toEqual([...direct.residuals.residualPs]);
    const unused = rows.filter((row) => !row.used && [row.station1, row.station2].includes('SIMALPS'));
    expect(unused.length).toBeGreaterThan(1);
    expect(await allPages(server, `${path}/residuals?used=false&station=simalps`, 7)).toEqual(unused);
    expect(csvRows(await server.get(`${path}/residuals.csv`)).map(({ status }) => status)).toEqual(
      rows.map(({ status }) => status),
    );
  });

  it('gives its values at every scan to the last bit', async () => {
    const zwd = direct.series.find(({ quantity, owner }) => quantity === 'zwd' && owner === 'SIMALPS');
    const { items } = await server.get(`${path}/series?quantity=zwd&owner=SIMALPS`);
    expect(items).toEqual([{ ...zwd, unit: 'mm', mjd: [...zwd.mjd], value: [...zwd.value], sigma: [...zwd.sigma] }]);
    const total = direct.series.reduce((sum, { mjd }) => sum + mjd.length, 0);
    expect(csvRows(await server.get(`${path}/series.csv`))).toHaveLength(total);
  });

  it('gives its normal equations as SINEX', async () => {
    const { parameters } = readSinex((await server.request('GET', `${path}/sinex`)).bytes);
    expect(parameters.map(({ type }) => type)).toEqual(direct.normalEquations.parameters.map(({ type }) => type));
  });

  it('is linked to its session, job and normal equations in GraphQL', async () => {
    const { solution } = await server.graphql(`{ solution(id: "${job.solutionId}") {
      statistics { wrmsPs } stations { name xM } session { id name } normalEquations { solutionId }
      job { id solution { id } } storedSession { contentHash solutions { id } } } }`);
    expect(solution).toEqual({
      statistics: { wrmsPs: direct.solution.statistics.wrmsPs },
      stations: direct.solution.stations.map(({ name, xM }) => ({ name, xM })),
      session: { id: day.id, name: day.name },
      normalEquations: { solutionId: job.solutionId },
      job: { id: job.id, solution: { id: job.solutionId } },
      storedSession: { contentHash: day.contentHash, solutions: [{ id: job.solutionId }] },
    });
  });

  it('is private until it is published, and leaves no row behind when it is deleted', async () => {
    const { solutionId } = await solve(intensive.id);
    const own = `/v1/solutions/${solutionId}`;
    const statuses = () =>
      Promise.all(
        ['', '/sinex', '/observations.csv', '/residuals', '/series', '/series.csv'].map(
          async (part) => (await server.nobody.request('GET', own + part)).status,
        ),
      );
    expect(new Set(await statuses())).toEqual(new Set([404]));
    await server.post(`${own}/publish`);
    expect(new Set(await statuses())).toEqual(new Set([200]));
    expect((await (await server.withNewKey('analyst')).request('DELETE', own)).status).toBe(403);
    expect((await server.request('DELETE', `/v1/sessions/${intensive.id}`)).status).toBe(409);

    await server.ok('DELETE', own);
    const tables = await server.sql(
      `SELECT table_name FROM information_schema.columns WHERE column_name = 'solution_id'`,
    );
    const rows = tables.map(({ table_name }) => `SELECT 1 FROM ${table_name} WHERE solution_id = $1`);
    expect(tables.length).toBeGreaterThan(5);
    expect(await server.sql(rows.join(' UNION '), [solutionId])).toEqual([]);
  });
});

describe('the solve job', () => {
  it.each([
    [{ options: { estimater: 'kalman' } }, 400, 'options.estimater'],
    [{ options: { elevationCutoffDeg: 95 } }, 400, 'options.elevationCutoffDeg'],
    [{ options: { apriori: { editions: ['ITRF1888'] } } }, 422, 'ITRF1888'],
    [{ sessionId: 'nothing' }, 404, 'session "nothing"'],
    [{ solutionSeries: 'nothing' }, 404, 'solution series "nothing"'],
    [{ noiseModelId: 'nothing' }, 404, 'noise model "nothing"'],
  ])('refuses %j at submission', async (fields, status, cause) => {
    const { body } = await server.request('POST', '/v1/jobs', { type: 'solve', sessionId: day.id, ...fields });
    expect(body).toMatchObject({ status, detail: expect.stringContaining(cause) });
  });

  it('plans without storing, by the option or by the field validateOnly', async () => {
    const before = await solutionCount();
    const { result, solutionId } = await solve(day.id, { options: { validateOnly: true } });
    const { plan } = await server.post('/v1/jobs', { type: 'solve', sessionId: day.id, validateOnly: true });
    for (const one of [result.plan, plan])
      expect(one).toMatchObject({ solvable: true, observationsTotal: day.observationCount });
    expect(solutionId).toBeUndefined();
    expect(await solutionCount()).toBe(before);
  });

  it('fails with a readable reason and stores nothing', async () => {
    const before = await solutionCount();
    const request = { type: 'solve', sessionId: day.id, options: { elevationCutoffDeg: 89 } };
    const failed = await server.finished((await server.post('/v1/jobs', request)).id);
    expect(failed).toMatchObject({
      status: 'failed',
      error: { status: 422, detail: expect.stringMatching(/observation/) },
    });
    expect(await solutionCount()).toBe(before);
  });

  it('puts an Intensive first, also when it comes through GraphQL', async () => {
    const { submitSolveJob } = await server.graphql(
      `mutation { submitSolveJob(sessionId: "${intensive.id}") { id priority } }`,
    );
    expect([job.priority, submitSolveJob.priority]).toEqual(['normal', 'high']);
    expect((await server.finished(submitSolveJob.id)).status).toBe('successful');
  });

  it('takes the options of its solution series under its own, and that centre code', async () => {
    const options = { estimator: 'least-squares', elevationCutoffDeg: 10 };
    const series = await server.post('/v1/solution-series', { centreCode: 'ABC', solutionCode: '2020a', options });
    const { solutionId } = await solve(day.id, { solutionSeries: series.name, options: { elevationCutoffDeg: 6 } });
    expect(await server.get(`/v1/solutions/${solutionId}`)).toMatchObject({
      solutionSeriesId: series.id,
      options: { estimator: 'least-squares', elevationCutoffDeg: 6 },
    });
    expect(await server.get(`/v1/solutions/${solutionId}/sinex`)).toMatch(/^%=SNX 2.02 ABC/);
    expect(await idsOf(`solutionSeries=${series.name}`)).toEqual([solutionId]);
    expect(await idsOf('estimator=least-squares')).toEqual([solutionId]);
  });

  it('offers presets', async () => {
    const { items } = await server.get('/v1/presets');
    expect(items.map(({ name }) => name)).toEqual(['standard', 'intensive', 'vgos', 'book']);
    expect(items[1].completeOptions).toMatchObject({
      estimator: 'kalman',
      parameters: { positions: { process: 'fixed' } },
    });
  });
});

describe('the list of solutions', () => {
  it('filters, and pages in both orders', async () => {
    const [days, intensives] = [await idsOf(`sessionId=${day.id}`), await idsOf(`sessionId=${intensive.id}`)];
    expect([days.length, intensives.length]).toEqual([2, 1]);
    for (const query of [
      `sessionType=${day.type}`,
      'station=simjapan',
      'search=0106-SIM',
      'to=2020-01-06T12:00Z',
      `sessionName=${day.name}`,
      `sessionName=${day.name.toUpperCase()}`,
    ]) {
      expect(await idsOf(query)).toEqual(days);
    }
    await server.sql(`UPDATE solution SET session_code = 'i20032' WHERE session_id = $1`, [intensive.id]);
    expect(await idsOf('sessionName=I20032')).toEqual(intensives);
    expect(await idsOf('from=2020-01-08')).toEqual(intensives);
    expect(await idsOf('simulated=false')).toEqual([]);
    expect(await idsOf(`jobId=${job.id}`)).toEqual([job.solutionId]);
    expect((await server.nobody.get('/v1/solutions')).items).toEqual([]);
    for (const order of ['order=newest', 'order=start']) {
      expect((await allPages(server, `/v1/solutions?${order}`, 1)).map(({ id }) => id)).toEqual(await idsOf(order));
    }
  });
});

describe('normal equations', () => {
  it('of a smoothed solution are not replaced by those of a later real-time one', async () => {
    const [smoothed] = await idsOf(`sessionId=${intensive.id}`);
    const { solutionId } = await solve(intensive.id, { options: { mode: 'real-time' } });
    const { items } = await server.get('/v1/normal-equations?sessionType=intensive&latestOnly');
    await server.ok('DELETE', `/v1/solutions/${solutionId}`);
    expect(items).toMatchObject([{ solutionId: smoothed, mode: 'smoother' }]);
  });
});

describe('the batch job', () => {
  it('solves what it can, and lists the failures', async () => {
    const options = { exclude: { stations: ['SIMALPS'] } };
    const batch = await server.runJob({ type: 'batch', sessionIds: [day.id, intensive.id, 'nothing'], options });
    expect(batch).toMatchObject({ progress: 1, children: { total: 3, finished: 3, failed: 2 } });
    expect(batch.result).toMatchObject({
      total: 3,
      solved: 1,
      solutions: [{ sessionName: day.name, solutionId: (await idsOf(`jobId=${batch.id}`))[0] }],
      failures: [
        { sessionName: intensive.name, detail: expect.stringMatching(/observation/) },
        { sessionId: 'nothing', code: 'not-found' },
      ],
    });
  });

  it('chooses sessions by a filter, and can pass over those that are solved', async () => {
    const fresh = await uploadSimulated(server, { stationCount: 2, durationHours: 1, scanIntervalS: 0, seed: 9 });
    const request = { type: 'batch', sessions: { simulated: true, type: 'intensive' }, skipSolved: true };
    expect((await server.runJob(request)).result).toMatchObject({ total: 1, solutions: [{ sessionId: fresh.id }] });
    expect((await server.runJob(request)).result).toMatchObject({ total: 0, failures: [] });
  });

  it.each([
    [{}, 'invalid-option'],
    [{ sessions: {} }, 'no-sessions'],
    [{ sessionIds: ['any'], options: { nothing: 1 } }, 'unknown-option'],
  ])('refuses %j', async (fields, code) => {
    expect((await server.request('POST', '/v1/jobs', { type: 'batch', ...fields })).body.code).toBe(code);
  });
});
