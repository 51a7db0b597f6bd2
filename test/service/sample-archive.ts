import type { ApiClient } from '../support/api-client.js';
import { SAMPLE_FILES } from '../support/sample-products.js';
import { smallSession } from './sample-sessions.js';

/** Values of required parameters that find something in the sample archive. */
export const SAMPLE_VALUES = {
  station: 'SIMALPS',
  station1: 'SIMALPS',
  station2: 'SIMHUDSN',
  simulated: true,
};

const STARTS = ['2020-01-06', '2020-07-06', '2021-01-04'];

/** Makes at least one private resource of every kind, all from simulated sessions and invented files. */
export async function fillArchive(client: ApiClient): Promise<void> {
  await client.post('/v1/apriori?fileName=Leap_Second.dat', SAMPLE_FILES['Leap_Second.dat']);
  const series = await client.post('/v1/solution-series', { centreCode: 'SIM', solutionCode: '2020a' });
  const sessionIds = [];
  for (const [seed, start] of STARTS.entries())
    sessionIds.push((await client.upload(smallSession({ seed, start }).ngs)).id);
  await client.runJob({ type: 'batch', sessionIds, solutionSeries: series.id });
  await client.post(
    '/v1/reference-series?name=invented',
    'epoch,value\n2020-01-06T06:00Z,150\n2020-01-06T12:00Z,152\n',
  );
}
