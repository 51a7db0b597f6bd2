import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { ProductSet } from '../../src/vlbi/apriori/product-set.js';
import { runMonteCarlo } from '../../src/vlbi/simulation/monte-carlo/run-monte-carlo.js';
import { startServer } from '../support/server.js';
import { CATALOGUES } from './invented-catalogues.js';

const small = { stationCount: 4, sourceCount: 40, scanIntervalS: 600, durationHours: 8 };

let server: Awaited<ReturnType<typeof startServer>>;
beforeAll(async () => void (server = await startServer()));
afterAll(() => server.stop());

const statusOf = async (client: typeof server.nobody, path: string) => (await client.request('GET', path)).status;

it('fans a Monte Carlo run out, and gets what one process gets', async () => {
  const request = {
    realisations: 5,
    estimators: ['kalman', 'least-squares'],
    options: small,
    solveOptions: { editing: { enabled: false } },
  };
  const job = await server.runJob({ type: 'monte-carlo', ...request });
  expect(job).toMatchObject({ status: 'successful', children: { total: 2, failed: 0 } });

  const path = `/v1/monte-carlo-runs/${job.monteCarloRunId}`;
  const run = await server.get(path);
  const alone = runMonteCarlo(new ProductSet(), request);
  expect(run.estimators).toEqual(JSON.parse(JSON.stringify(alone.estimators)));
  expect(run.estimators.map(({ solved }: { solved: number }) => solved)).toEqual([5, 5]);
  const query = `{ job(id: "${job.id}") { monteCarloRun { estimators { stations { upMm { repeatability } } } } } }`;
  const [{ stations }] = (await server.graphql(query)).job.monteCarloRun.estimators;
  expect(stations[0].upMm.repeatability).toBe(alone.estimators[0].stations[0].upMm!.repeatability);
  expect(await statusOf(server.nobody, path)).toBe(404);
});

it('stores a simulated session whose truth is as private as the session', async () => {
  const { sessionId } = await server.runJob({ type: 'simulate', options: { ...small, seed: 4 } });
  const path = `/v1/sessions/${sessionId}`;
  const [session, truth] = [await server.get(path), await server.get(`${path}/truth`)];
  expect(session).toMatchObject({
    simulated: true,
    name: truth.session.name,
    observationCount: truth.session.observations,
  });
  const { session: viaGraphql } = await server.graphql(
    `{ session(id: "${sessionId}") { truth { series { zwdMm } } } }`,
  );
  expect(viaGraphql.truth.series[0].zwdMm).toEqual(truth.series[0].zwdMm);
  expect(await statusOf(server.nobody, `${path}/truth`)).toBe(404);

  const again = await server.runJob({ type: 'simulate', sessionId, options: { seed: 4 }, publish: true });
  expect(again.sessionId).toBe(sessionId);
  expect(await statusOf(server.nobody, `${path}/truth`)).toBe(200);
  expect((await server.request('DELETE', path)).status).toBe(204);
});

it('schedules from uploaded catalogues, and simulates that schedule', async () => {
  const options = { stations: ['As', 'Co', 'Du'], durationHours: 1 };
  const refused = await server.request('POST', '/v1/jobs', { type: 'schedule', options });
  expect(refused.body).toMatchObject({ code: 'unknown-station', field: 'options.stations.0' });

  for (const text of Object.values(CATALOGUES)) await server.post('/v1/apriori', Buffer.from(text));
  const { scheduleId } = await server.runJob({ type: 'schedule', options });
  const path = `/v1/schedules/${scheduleId}`;
  const [{ statistics }, whole] = [await server.get(path), await server.get(`${path}/schedule.json`)];
  expect(whole.scans).toHaveLength(statistics.scans);
  const first = await server.get(`${path}/scans?limit=3`);
  const query = `{ schedule(id: "${scheduleId}") { scans(limit: 1, cursor: "${first.nextCursor}") { items { start } } } }`;
  expect((await server.graphql(query)).schedule.scans.items).toEqual([{ start: whole.scans[3].start }]);
  const cards = await server.upload((await server.request('GET', `${path}/schedule.ngs`)).bytes);
  expect(cards).toMatchObject({ simulated: true, observationCount: statistics.observations });
  expect((await server.request('GET', `/v1/sessions/${cards.id}/truth`)).body.code).toBe('no-truth');

  const { sessionId } = await server.runJob({ type: 'simulate', scheduleId });
  expect((await server.get(`/v1/sessions/${sessionId}`)).stations).toEqual(['ASHDOWN', 'CORVO', 'DUNMORE']);
  const stranger = await server.withNewKey('analyst');
  for (const part of ['', '/scans', '/schedule.json', '/schedule.ngs'])
    expect(await statusOf(stranger, path + part)).toBe(404);
  expect((await stranger.request('POST', '/v1/jobs', { type: 'simulate', scheduleId })).status).toBe(404);
  expect((await server.request('DELETE', path)).status).toBe(409);
});

it('fails a Monte Carlo job with the cause when nothing can be solved', async () => {
  const options = { ...small, durationHours: 0.2, fluxJy: 0.001 };
  const { id } = await server.post('/v1/jobs', { type: 'monte-carlo', realisations: 2, options });
  expect(await server.finished(id)).toMatchObject({
    status: 'failed',
    error: { detail: expect.stringContaining('Nothing can be observed') },
  });
});
