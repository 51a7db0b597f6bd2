import type { ApiClient } from '../support/api-client.js';
import { SAMPLE_FILES } from '../support/sample-products.js';
import { SMALL_SIMULATION, smallSession } from './sample-sessions.js';

/** Values of required parameters that find something in the sample archive. */
export const SAMPLE_VALUES = {
  station: 'SIMALPS',
  station1: 'SIMALPS',
  station2: 'SIMHUDSN',
  epoch: '2020-06-01T00:00:00Z',
  simulated: true,
};

export const SIMULATED_STREAM = { simulated: true, simulatedWithoutProducts: true, vgos: true };

const POSITIONS = `station,epoch,x_m,y_m,z_m,sigma_x_m,sigma_y_m,sigma_z_m
INVENTED,2020-01-01,4000000.001,900000.002,4870000.003,0.003,0.003,0.003
`;

/** Makes at least one private resource of every kind, all from simulated sessions and invented files. */
export async function fillArchive(client: ApiClient): Promise<void> {
  await client.post('/v1/apriori?fileName=Leap_Second.dat', SAMPLE_FILES['Leap_Second.dat']);
  await client.post(
    '/v1/reference-series?name=invented',
    'epoch,value\n2020-01-06T06:00Z,150\n2020-01-06T12:00Z,152\n',
  );
  await client.post('/v1/noise-models', { name: 'invented', zwd: [{ station: 'SIMALPS', psdCm2PerDay: 20 }] });
  await client.post('/v1/position-files?fileName=invented.csv', POSITIONS);
  const series = await client.post('/v1/solution-series', { centreCode: 'SIM', solutionCode: '2020a' });

  const { scheduleId } = await client.runJob({ type: 'schedule', options: SMALL_SIMULATION });
  const sessionIds = [(await client.runJob({ type: 'simulate', scheduleId })).sessionId];
  for (const start of ['2020-07-06', '2021-01-18'])
    sessionIds.push((await client.upload(smallSession({ start }).ngs)).id);
  await client.runJob({ type: 'batch', sessionIds, solutionSeries: series.id });

  const stream = await client.post('/v1/streams', { ...SIMULATED_STREAM, name: 'invented' });
  await client.post(`/v1/streams/${stream.id}/ngs`, smallSession({ durationHours: 2 }).ngs);

  const filter = { simulated: true };
  await client.runJob({ type: 'frame', filter, keepCurrent: false, options: { selection: { minVolumeM3: 0 } } });
  await client.runJob({ type: 'stack', filter });
  await client.runJob({ type: 'monte-carlo', scheduleId, realisations: 2 });
}
