import { uploadSimulated } from '../archive/simulated.js';
import { c04Of2020 } from '../support/sample-products.js';
import type { TestServer } from '../support/server.js';

export const MARKUP = '<img src=x> & <b>frame</b>';

/** Three simulated sessions in two solution series, a frame with an earthquake, and an a priori series. */
export async function fillArchive(server: TestServer) {
  const sessionIds = [];
  for (const month of [2, 5, 8]) {
    const options = { seed: month, start: `2020-0${month}-03T00:00:00Z`, stationCount: 4, scanIntervalS: 900 };
    sessionIds.push((await uploadSimulated(server, options)).id);
  }
  const seriesIds = [];
  let batch;
  for (const [solutionCode, estimator] of [
    ['2020a', 'kalman'],
    ['2020b', 'least-squares'],
  ]) {
    const options = { estimator, editing: { enabled: false } };
    const { id } = await server.post('/v1/solution-series', { centreCode: 'KAL', solutionCode, options });
    seriesIds.push(id);
    batch = await server.runJob({ type: 'batch', sessionIds, solutionSeries: id });
  }
  const { frameId } = await server.runJob({
    type: 'frame',
    name: MARKUP,
    solutionIds: batch.result.solutions.map(({ solutionId }) => solutionId),
    options: { breaks: [{ station: 'SIMJAPAN', epoch: '2020-06-01T00:00:00Z', kind: 'earthquake' }] },
  });
  await server.post('/v1/apriori', c04Of2020());
  return { seriesIds, batchId: batch.id, frameId };
}
