import type { INestApplicationContext } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { Job, JobsService } from '../jobs/index.js';
import { ADMIN, log } from '../platform/index.js';
import { StoredSession } from '../sessions/index.js';
import { QUICK_SIMULATION } from '../vlbi/simulation/simulation-options.js';

const SIMULATION_KEY = 'example session';
const SOLUTION_KEY = 'example solution';

/**
 * On an empty archive, simulates, solves and publishes one small session. The idempotency keys
 * let a start that was interrupted go on, and keep several servers from doing it twice.
 */
export async function solveExampleSession(app: INestApplicationContext): Promise<void> {
  const { manager } = app.get(DataSource);
  const jobs = app.get(JobsService);
  const find = (idempotencyKey: string): Promise<Job | null> =>
    manager.findOneBy(Job, { ownerId: ADMIN.ownerId, idempotencyKey });

  let simulation = await find(SIMULATION_KEY);
  const archiveInUse = (await manager.exists(Job)) || (await manager.exists(StoredSession));
  if ((archiveInUse && !simulation) || (await find(SOLUTION_KEY))) return;
  simulation ??= await jobs.submit(
    { type: 'simulate', options: QUICK_SIMULATION, idempotencyKey: SIMULATION_KEY, publish: true },
    ADMIN,
  );
  for await (simulation of jobs.follow(simulation.id, ADMIN, new AbortController().signal));

  const sessionId = simulation.result?.sessionId as string | undefined;
  if (!sessionId || !(await manager.existsBy(StoredSession, { id: sessionId }))) return;
  await jobs.submit({ type: 'solve', sessionId, idempotencyKey: SOLUTION_KEY, publish: true }, ADMIN);
  log.info({ sessionId }, 'Solving a simulated session as an example');
}
