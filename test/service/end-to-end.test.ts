import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { EmbeddedPostgres } from '../../src/platform/database/embedded-postgres.js';
import { readSinex } from '../../src/vlbi/formats/sinex/index.js';
import { ApiClient } from '../support/api-client.js';
import { eachQueueBackend, startRedis } from '../support/processes.js';
import { dataPath, describeWithData, readData } from '../support/real-data.js';
import { startServer, type TestServer } from '../support/server.js';
import { smallSession } from './sample-sessions.js';

const { ngs, name, truth } = smallSession();

const baselineM = ([a, b]: { xM: number; yM: number; zM: number }[]) =>
  Math.hypot(a.xM - b.xM, a.yM - b.yM, a.zM - b.zM);

/** Upload, job, REST, GraphQL and SINEX. */
async function solveAndRead(client: ApiClient, file: Uint8Array) {
  const session = await client.upload(file);
  const accepted = await client.request('POST', '/v1/jobs', { type: 'solve', sessionId: session.id, options: {} });
  expect(accepted).toMatchObject({ status: 202, body: { status: 'accepted' } });
  const job = await client.finished(accepted.body.id);
  expect(job).toMatchObject({ status: 'successful', progress: 1 });

  const solution = await client.get(`/v1/solutions/${job.solutionId}`);
  expect(solution.session.name).toBe(session.name);
  expect(solution.statistics.observationsTotal).toBe(session.observationCount);
  expect(await client.graphql(`{ solution(id: "${job.solutionId}") { statistics { wrmsPs } } }`)).toEqual({
    solution: { statistics: { wrmsPs: solution.statistics.wrmsPs } },
  });
  const csv = await client.get(`/v1/solutions/${job.solutionId}/observations.csv`);
  expect(csv.trimEnd().split('\n')).toHaveLength(session.observationCount + 1);
  const sinex = await client.request('GET', `/v1/solutions/${job.solutionId}/sinex`);
  expect(`${sinex.bytes}`).toMatch(/^%=SNX 2\.02[^]*\+SOLUTION\/(DECOMPOSED_)?NORMAL_[^]*%ENDSNX\s*$/);
  expect(() => readSinex(sinex.bytes)).not.toThrow();
  return solution;
}

for (const [title, backend, skip] of eachQueueBackend()) {
  (skip ? describe.skip : describe)(`the service ${title}`, () => {
    const cleanUps: (() => unknown)[] = [];
    let server: TestServer;
    let monitorUrl: string | undefined;

    /** As in docker-compose.yml: a Postgres and a Redis that Kalvi does not run, and the worker apart from the API. */
    async function startApart(settings: object) {
      const folder = mkdtempSync(join(tmpdir(), 'kalvi-own-postgres-'));
      const [postgres, redis] = await Promise.all([EmbeddedPostgres.start(folder), startRedis()]);
      cleanUps.push(
        redis.stop,
        () => postgres.stop(),
        () => rmSync(folder, { recursive: true }),
      );
      server = await startServer({
        ...settings,
        KALVI_DATABASE_URL: postgres.url,
        KALVI_REDIS_URL: redis.url,
        KALVI_CONCURRENT_JOBS: '0',
      });
      monitorUrl = JSON.parse((await server.startWorker({}, ['--port', '0'])).readyLine).url;
    }

    beforeAll(async () => {
      if (backend === 'redis') await startApart({});
      else server = await startServer();
    });
    afterAll(async () => {
      await server?.stop();
      for (const cleanUp of cleanUps) await cleanUp();
    });

    it('recovers the baseline of a simulated session', async () => {
      const solution = await solveAndRead(server, gzipSync(ngs));
      const pair = truth.stations.slice(0, 2);
      const estimated = pair.map((station) => solution.stations.find((other) => other.name === station.name));
      expect(solution.session).toMatchObject({ name, simulated: true });
      expect(Math.abs(baselineM(estimated) - baselineM(pair))).toBeLessThan(0.1);
    });

    it('counts the job in the metrics of the process that ran it', async () => {
      const worker = new ApiClient(monitorUrl ?? server.url, server.key);
      expect((await worker.get('/health')).status).toBe('ok');
      const metrics = await worker.get('/metrics');
      expect(metrics).toContain('kalvi_job_duration_seconds_count{type="solve",outcome="successful"} 1\n');
      expect(metrics).toContain('kalvi_jobs{status="successful"} 1\n');
      expect((await new ApiClient(worker.url).request('GET', '/metrics')).status).toBe(401);
    });
  });
}

describeWithData('the service with real data', () => {
  it('solves a vgosDB with the products of KALVI_APRIORI_DIR', async () => {
    const server = await startServer({ KALVI_APRIORI_DIR: dataPath('apriori') });
    const solution = await solveAndRead(server, readData('sessions/vgosdb/19JAN02XA.tgz')).finally(() => server.stop());
    expect(solution.aprioriProductIds.length).toBeGreaterThan(5);
    expect(solution.statistics.wrmsPs).toBeLessThan(50);
  });
});
