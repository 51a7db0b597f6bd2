import type { ApiClient } from '../../support/api-client.js';
import { SIMULATED_STREAM } from '../sample-archive.js';
import { smallSession } from '../sample-sessions.js';

/** Adds to the sample archive the other forms in which its kinds are stored, and publishes some of it. */
export async function addMoreSamples(client: ApiClient): Promise<void> {
  const [frame] = (await client.get('/v1/frames')).items.filter(({ method }) => method !== 'stack');
  const { id: sessionId } = await client.upload(smallSession({ start: '2021-07-05' }).ngs);
  await client.post(`/v1/sessions/${sessionId}/publish`);
  const kalman = await client.runJob({ type: 'solve', sessionId, publish: true, idempotencyKey: 'published' });
  await client.post(`/v1/jobs/${kalman.id}/publish`);
  await client.runJob({ type: 'frame', extendFrameId: frame.id, solutionIds: [kalman.solutionId], publish: true });

  const leastSquares = await client.runJob({ type: 'solve', sessionId, options: { estimator: 'least-squares' } });
  const sinex = await client.get(`/v1/solutions/${leastSquares.solutionId}/sinex`);
  const imported = await client.post('/v1/normal-equations', sinex);
  const { solution } = await client.graphql(`{ solution(id: "${kalman.solutionId}") { normalEquations { id } } }`);
  await client.runJob({ type: 'combine', normalEquationsIds: [solution.normalEquations.id, imported.id] });

  const stream = await client.post('/v1/streams', { ...SIMULATED_STREAM, name: 'closed' });
  await client.post(`/v1/streams/${stream.id}/ngs`, smallSession({ start: '2021-08-02', durationHours: 8 }).ngs);
  await client.finished((await client.post(`/v1/streams/${stream.id}/close`)).jobId);

  // Its one child fails.
  await client.runJob({ type: 'batch', sessionIds: ['missing'] });
}
