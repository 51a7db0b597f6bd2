import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from '@jest/globals';
import { eachQueueBackend, eventually, startRedis } from '../support/processes.js';
import { startServer, type TestServer } from '../support/server.js';
import { smallSession } from './sample-sessions.js';

const JOBS = 100;
const { ngs } = smallSession({ stationCount: 3, scanIntervalS: 1800 });

/** As a careful client does: it sends again, with the same idempotency key, until the job is accepted. */
const submit = (server: TestServer, sessionId: string, number: number) =>
  eventually(() => server.post('/v1/jobs', { type: 'solve', sessionId, idempotencyKey: `job ${number}` }));

const postgresPid = (server: TestServer) =>
  parseInt(readFileSync(join(server.dataDir, 'postgres/postmaster.pid'), 'utf8'));

/** Whether the worker has begun a job that it has not ended, by its log. */
const isBusy = (logs: string) => logs.split('"Job started"').length > logs.split('"Job ended"').length;

for (const [title, backend, skip] of eachQueueBackend()) {
  (skip ? describe.skip : describe)(`two workers ${title}`, () => {
    it(`store ${JOBS} solutions for ${JOBS} jobs while each part is killed in turn`, async () => {
      let redis = backend === 'redis' ? await startRedis() : undefined;
      const server = await startServer({
        KALVI_REDIS_URL: redis?.url,
        KALVI_CONCURRENT_JOBS: '0',
        KALVI_JOB_LEASE_SECONDS: '2',
        KALVI_JOB_ATTEMPTS: '20',
      });
      try {
        const workers = await Promise.all([server.startWorker(), server.startWorker()]);
        const session = await server.upload(ngs);
        const faults: Record<string, () => Promise<unknown>> = {
          async worker() {
            // Frozen while its log is read, so that it dies with a job in hand.
            await eventually(async () => {
              workers[0].child.kill('SIGSTOP');
              await server.sql('SELECT pg_sleep(0.1)');
              return isBusy(workers[0].logs()) || !workers[0].child.kill('SIGCONT');
            });
            await workers[0].stop('SIGKILL');
            workers[0] = await server.startWorker();
          },
          api: () => server.restart('SIGKILL'),
          async postgres() {
            const pid = postgresPid(server);
            process.kill(pid, 'SIGKILL');
            await eventually(async () => postgresPid(server) !== pid && server.get('/health'));
          },
          async queue() {
            if (!redis) return server.sql('DELETE FROM bullmq.job');
            await redis.stop('SIGKILL');
            redis = await startRedis(redis.port);
          },
        };

        const ids: string[] = [];
        const unfinished = async () => (await server.sql(`SELECT id FROM job WHERE phase <> 'finished'`)).length;
        for (const fault of Object.values(faults)) {
          const numbers = Array.from({ length: JOBS / 4 }, (_, i) => ids.length + i);
          ids.push(
            ...(await Promise.all(numbers.map((number) => submit(server, session.id, number)))).map(({ id }) => id),
          );
          expect(await unfinished()).toBeGreaterThan(0);
          await fault();
        }
        await eventually(async () => (await unfinished()) === 0, 170);

        const jobs = (await server.get('/v1/jobs?limit=1000')).items;
        const solutions = (await server.get('/v1/solutions?limit=1000')).items;
        expect(jobs.map(({ id }) => id).sort()).toEqual(ids.sort());
        expect(jobs.filter(({ status }) => status !== 'successful')).toEqual([]);
        expect(solutions.map(({ id }) => id).sort()).toEqual(jobs.map(({ solutionId }) => solutionId).sort());
        expect(solutions).toHaveLength(JOBS);
        expect(jobs.some(({ attempts }) => attempts > 1)).toBe(true);
        expect(workers.map(({ child }) => child.exitCode)).toEqual([null, null]);
      } finally {
        await server.stop();
        await redis?.stop();
      }
    }, 400_000);
  });
}
