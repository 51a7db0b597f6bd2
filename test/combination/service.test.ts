import { createHash } from 'node:crypto';
import { gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import pg from 'pg';
import { importSinex } from '../../src/vlbi/combination/import-sinex.js';
import { solveEquations } from '../../src/vlbi/combination/solve-equations.js';
import { stackEquations } from '../../src/vlbi/combination/stack/stack.js';
import { positionOf } from '../../src/vlbi/data/frame-motion.js';
import { unpack } from '../../src/vlbi/formats/containers/index.js';
import { writeSinex } from '../../src/vlbi/formats/sinex/index.js';
import type { ApiClient } from '../support/api-client.js';
import { startServer, type TestServer } from '../support/server.js';
import {
  estimatesOf,
  largestDifference,
  syntheticEquations,
  syntheticStations,
} from '../support/synthetic-equations.js';

const PATH = '/v1/normal-equations';
const sha256 = (bytes: Uint8Array) => createHash('sha256').update(bytes).digest('hex');
const idsOf = ({ items }: { items: { id: string }[] }) => items.map(({ id }) => id);
const sessions = [0, 1, 2].map((k) =>
  syntheticEquations({
    mjd: 59000.5 + 400 * k,
    seed: k,
    sources: 5,
    stations: syntheticStations(6).slice(0, k ? 6 : 5),
  }),
);

let server: TestServer;
let centre: ApiClient;
let stored: { id: string; sha256: string; sizeBytes: number }[];
let day = 58000.5;
const importNew = (client: ApiClient) => client.post(PATH, writeSinex(syntheticEquations({ mjd: day++ })));

beforeAll(async () => {
  server = await startServer();
  centre = await server.withNewKey('analyst');
  await centre.post('/v1/solution-series', {
    centreCode: 'abc',
    solutionCode: '2026a',
    contact: 'vlbi@example.org',
    options: { preset: 'book' },
  });
  stored = [];
  for (const session of sessions)
    stored.push(await centre.post(`${PATH}?solutionSeries=abc2026a`, writeSinex(session)));
});
afterAll(() => server.stop());

describe('solution series', () => {
  it('keep their options as given, their name once, and themselves while in use', async () => {
    const series = await centre.get('/v1/solution-series/abc2026a');
    expect([series.centreCode, series.options]).toEqual(['ABC', { preset: 'book' }]);
    const create = (more: object) =>
      centre.request('POST', '/v1/solution-series', { centreCode: 'abc', solutionCode: '2026a', ...more });
    expect((await create({})).status).toBe(409);
    expect((await create({ options: { estimatr: 'kalman' } })).body).toMatchObject({
      status: 400,
      field: 'options.estimatr',
    });
    expect((await centre.request('DELETE', `/v1/solution-series/${series.id}`)).status).toBe(409);
    expect(await centre.ok('PATCH', `/v1/solution-series/${series.id}`, { description: 'New' })).toMatchObject({
      description: 'New',
      contact: 'vlbi@example.org',
    });
  });

  it('take files only from their owner', async () => {
    const { id } = await centre.post('/v1/solution-series', { centreCode: 'abc', solutionCode: '2026b' });
    await centre.post(`/v1/solution-series/${id}/publish`);
    const other = await server.withNewKey('analyst');
    expect((await other.request('POST', `${PATH}?solutionSeries=abc2026b`, writeSinex(sessions[0]))).status).toBe(403);
  });
});

describe('normal equations', () => {
  it('are imported once, whole or not at all', async () => {
    const text = writeSinex(sessions[0]);
    expect(stored[0]).toMatchObject({
      origin: 'import',
      simulated: true,
      sessionType: 'standard',
      fileName: '20200531-syn_abc2026a.snx',
    });
    expect(await centre.request('POST', `${PATH}?solutionSeries=abc2026a`, text)).toMatchObject({
      status: 200,
      body: { id: stored[0].id },
    });
    expect((await centre.request('POST', PATH, text.slice(0, -500))).body).toMatchObject({
      status: 422,
      code: 'truncated-file',
      line: expect.any(Number),
    });
    expect(idsOf(await centre.get(PATH))).toHaveLength(3);
    expect(`${(await centre.request('GET', `${PATH}/${stored[0].id}/file`)).bytes}`).toBe(text);
  });

  it('are filtered and paged, in REST and GraphQL', async () => {
    const [a, b, c] = stored.map(({ id }) => id);
    const expected = {
      'station=site05': [b, c],
      'from=2021-01-01&to=2022-01-01': [b],
      'sessionType=intensive': [],
      'sessionName=20200531-SYN': [a],
    };
    for (const [query, ids] of Object.entries(expected))
      expect(idsOf(await centre.get(`${PATH}?${query}`))).toEqual(ids);
    const first = await centre.get(`${PATH}?solutionSeries=abc2026a&limit=2`);
    const query = `query ($cursor: String) { normalEquationsList(cursor: $cursor) { items { id solutionSeries { name } } } }`;
    const { normalEquationsList } = await centre.graphql(query, { cursor: first.nextCursor });
    expect([idsOf(first), normalEquationsList.items]).toEqual([
      [a, b],
      [{ id: c, solutionSeries: { name: 'abc2026a' } }],
    ]);
  });

  it('are private until published, by every way out', async () => {
    for (const tail of ['', '/sinex', '/json', '/estimates', '/file']) {
      expect((await server.nobody.request('GET', `${PATH}/${stored[0].id}${tail}`)).status).toBe(404);
    }
    expect((await server.nobody.request('GET', `${PATH}/archive`)).bytes.includes('abc2026a')).toBe(false);
    expect(idsOf(await server.nobody.get(`${PATH}/changes`))).toEqual([]);
  });

  it('download as SINEX with their checksum as ETag', async () => {
    const url = `${PATH}/${stored[1].id}/sinex`;
    const { bytes, headers } = await centre.request('GET', url);
    expect([sha256(bytes), bytes.length, headers.get('etag')]).toEqual([
      stored[1].sha256,
      stored[1].sizeBytes,
      `"${stored[1].sha256}"`,
    ]);
    expect(`${bytes}`).toMatch(/^%=SNX 2.02 ABC [^]* CONTACT +vlbi@example.org/);
    const unchanged = { 'if-none-match': headers.get('etag')! };
    expect((await centre.request('GET', url, undefined, unchanged)).status).toBe(304);
    expect((await centre.request('GET', `${url}?fix=sources`, undefined, unchanged)).status).toBe(200);
    expect(gunzipSync((await centre.request('GET', `${url}?gzip`)).bytes)).toEqual(bytes);
    expect((await centre.graphql(`{ normalEquationsSinex(id: "${stored[1].id}") }`)).normalEquationsSinex).toBe(
      `${bytes}`,
    );
  });

  it('are adjusted and solved on the way out', async () => {
    const url = `${PATH}/${stored[1].id}`;
    const query = `fix=sources&reduce=nutation,LOD&apriori=${encodeURIComponent('{"parameter":"XPO","value":121}')}`;
    const { equations } = importSinex((await centre.request('GET', `${url}/sinex?${query}`)).bytes);
    const json = await centre.get(`${url}/json?${query}`);
    expect(json.parameters.slice(18).map(({ type }: { type: string }) => type)).toEqual([
      'XPO',
      'YPO',
      'UT',
      'XPOR',
      'YPOR',
    ]);
    expect(json.parameters[18].apriori).toBe(121);
    expect(largestDifference(json.matrix.flat(), equations.matrix)).toBeLessThan(1e-6);
    const solved = await centre.get(`${url}/estimates?${query}`);
    expect(largestDifference(estimatesOf(solved), estimatesOf(solveEquations(equations)))).toBeLessThan(1e-7);
    const { normalEquationsContent } = await centre.graphql(
      `{ normalEquationsContent(id: "${stored[1].id}", reduce: ["eop", "sources"]) { vector } }`,
    );
    expect(normalEquationsContent.vector).toHaveLength(18);
    expect((await centre.request('GET', `${url}/sinex?fix=NOWHERE`)).body).toMatchObject({
      status: 422,
      field: 'fix.0',
    });
    expect((await centre.request('GET', `${url}/estimates?datumStations=SITE00,SITE01,SITE2`)).body).toMatchObject({
      status: 422,
      field: 'datumStations',
    });
  });

  it('stream as an archive with IVS names and checksums', async () => {
    const { id } = await centre.post(
      `${PATH}?solutionSeries=abc2026a`,
      writeSinex(sessions[0], { comments: ['again'] }),
    );
    const filesOf = async (query: string) => {
      const archive = unpack((await centre.request('GET', `${PATH}/archive?${query}`)).bytes);
      return archive.kind === 'archive' ? archive.files : new Map();
    };
    const files = await filesOf('to=2022-01-01');
    const names = [
      '20200531-syn_abc2026a.snx.gz',
      `${stored[0].id}/20200531-syn_abc2026a.snx.gz`,
      '20210705-syn_abc2026a.snx.gz',
    ].map((name) => `abc2026a/${name}`);
    expect([...files.keys()]).toEqual([...names, 'SHA256SUMS']);
    expect(`${files.get('SHA256SUMS')!()}`).toBe(
      names.map((name) => `${sha256(files.get(name)!())}  ${name}\n`).join(''),
    );
    const adjusted = await filesOf('to=2022-01-01&latestOnly&reduce=SITE05');
    expect([...adjusted.keys()]).toEqual([names[0], names[2], 'SHA256SUMS']);
    expect(importSinex(adjusted.get(names[2])!()).equations.stations).toHaveLength(5);
    await centre.ok('DELETE', `${PATH}/${id}`);
  });
});

describe('what is new', () => {
  const since = (client: ApiClient, cursor: string) => client.get(`${PATH}/changes?cursor=${cursor}`);

  it('pages, stays put while nothing happens, and shows what is published later', async () => {
    const [early, late] = [await importNew(server), await importNew(server)];
    await server.post(`${PATH}/${late.id}/publish`);
    const first = await server.nobody.get(`${PATH}/changes`);
    expect([idsOf(first), first.more]).toEqual([[late.id], false]);
    expect(await since(server.nobody, first.cursor)).toEqual({ items: [], cursor: first.cursor, more: false });
    await server.post(`${PATH}/${early.id}/publish`);
    expect(idsOf(await since(server.nobody, first.cursor))).toEqual([early.id]);
    const { normalEquationsChanges } = await server.nobody.graphql(
      '{ normalEquationsChanges(limit: 1) { items { id } more } }',
    );
    expect(normalEquationsChanges).toEqual({ items: [{ id: late.id }], more: true });
  });

  it('does not skip a row that commits after a later one', async () => {
    const { cursor } = await server.get(`${PATH}/changes`);
    const slow = new pg.Client(await server.databaseUrl());
    await slow.connect();
    await slow.query(
      `BEGIN; INSERT INTO normal_equations SELECT (jsonb_populate_record(n, '{"id": "slow", "sequence": null}')).* FROM normal_equations n LIMIT 1`,
    );
    const quick = await importNew(server);
    const between = await since(server, cursor);
    await slow.query('COMMIT').finally(() => slow.end());
    expect([idsOf(between), idsOf(await since(server, between.cursor))]).toEqual([[quick.id], ['slow']]);
    await server.ok('DELETE', `${PATH}/slow`);
  });
});

describe('a file that does not name its session', () => {
  const text = writeSinex({ ...syntheticEquations({ mjd: 56784 }), sessionName: 'unknown', simulated: false }).replace(
    'Kalvi',
    'Other',
  );
  const stack = async (client: ApiClient, filter: object) =>
    (await client.request('POST', '/v1/jobs', { type: 'stack', filter, validateOnly: true })).body;
  let dated, named;
  beforeAll(async () => {
    dated = await centre.post(PATH, text);
    named = await centre.post(`${PATH}?fileName=14MAY06XA_vie2020a.snx`, text);
  });

  it('goes by its date with a warning, until it is sent under its name', () => {
    expect(dated).toMatchObject({ sessionName: '20140506', warnings: [{ code: 'session-unnamed' }] });
    expect(named).toMatchObject({ sessionName: '14MAY06XA', warnings: [] });
  });

  it('passes its warning on to a stack', async () => {
    const { frameId } = await centre.runJob({ type: 'stack', normalEquationsIds: [dated.id] });
    expect((await centre.get(`/v1/frames/${frameId}/frame.json`)).warnings[0]).toEqual({
      code: 'session-unnamed',
      message: `${dated.fileName}: ${dated.warnings[0].message}`,
    });
  });

  it('is stacked by a filter without the simulated ones, and by an admin only once it is published', async () => {
    expect((await stack(centre, {})).plan.normalEquationsIds.sort()).toEqual([dated.id, named.id].sort());
    expect((await stack(server, {})).code).toBe('nothing-selected');
    await centre.post(`${PATH}/${named.id}/publish`);
    expect((await stack(server, {})).plan.normalEquationsIds).toEqual([named.id]);
    expect((await stack(server, { solutionSeries: 'abc2026a', simulated: true })).plan.normalEquationsIds).toHaveLength(
      3,
    );
  });
});

describe('jobs', () => {
  it('combine analyses of one session', async () => {
    const noisy = syntheticEquations({ mjd: 59400.5, seed: 9, sources: 5, noiseM: 0.03 });
    const { importNormalEquations: other } = await centre.graphql(
      'mutation ($sinex: String!) { importNormalEquations(sinex: $sinex, fileName: "a_xyz2020a.snx") { id fileName } }',
      { sinex: writeSinex(noisy) },
    );
    expect(other.fileName).toBe('20210705-syn_xyz2020a.snx');
    const job = await centre.runJob({ type: 'combine', normalEquationsIds: [stored[1].id, other.id] });
    expect(
      job.result.components.map(({ varianceFactor }: { varianceFactor: number }) =>
        Math.round(Math.sqrt(varianceFactor)),
      ),
    ).toEqual([1, 3]);
    expect(await centre.get(`${PATH}/${job.normalEquationsId}`)).toMatchObject({
      origin: 'combination',
      observationCount: 600,
    });
    const mixed = await centre.request('POST', '/v1/jobs', {
      type: 'combine',
      normalEquationsIds: [stored[0].id, other.id],
    });
    expect(mixed.body).toMatchObject({ status: 422, code: 'different-sessions' });
  });

  it('stack a selection into a frame that can serve as an a priori product', async () => {
    const { frameId } = await centre.runJob({ type: 'stack', filter: { solutionSeries: 'abc2026a', simulated: true } });
    const frame = await centre.get(`/v1/frames/${frameId}/frame.json`);
    expect(
      largestDifference(frame.stations.flatMap(positionOf), stackEquations(sessions).stations.flatMap(positionOf)),
    ).toBeLessThan(1e-7);
    expect(frame.sessionParameters).toHaveLength(3);
    expect((await centre.request('DELETE', `${PATH}/${stored[2].id}`)).status).toBe(409);

    const product = await centre.post(`/v1/frames/${frameId}/apriori`);
    const again = await centre.runJob({
      type: 'stack',
      normalEquationsIds: [stored[2].id],
      options: { apriori: { editions: [product.id] } },
    });
    const { stations } = await centre.get(`/v1/frames/${again.frameId}`);
    expect(stations[0].segments[0]).toMatchObject({
      velocityEstimated: false,
      vxMPerYear: expect.closeTo(frame.stations[0].segments[0].vxMPerYear, 5),
    });
    expect(
      (await centre.request('POST', '/v1/jobs', { type: 'stack', filter: { station: 'NOWHERE' } })).body.code,
    ).toBe('nothing-selected');
  });
});
