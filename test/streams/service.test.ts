import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { solveSession } from '../../src/vlbi/analysis/solve-session.js';
import { ProductSet } from '../../src/vlbi/apriori/product-set.js';
import { observationCards, writeNgs } from '../../src/vlbi/formats/ngs/write-ngs.js';
import { groupIntoScans, observationsOf } from '../../src/vlbi/realtime/live-scans.js';
import { openingOf, scanToJson } from '../../src/vlbi/realtime/scan-json.js';
import { simulateCampaign } from '../../src/vlbi/simulation/simulate.js';
import { simulate } from '../analysis/simulated.js';
import { warningCodes } from '../support/input-errors.js';
import { runKalvi } from '../support/processes.js';
import { ADMIN_KEY, startServer, type TestServer } from '../support/server.js';
import { radiometerCsv } from './external.js';
import { FIXED_SOURCES, HALF_DAY, hourOf, keeping } from './simulated.js';

const clockBreaks = [{ station: 'SIMALPS', epoch: '2020-01-06T07:30:00Z', sizePs: 3000 }];
const { session } = simulate({ ...HALF_DAY, durationHours: 10, clockBreaks });
const scans = groupIntoScans(observationsOf(session)).map(scanToJson);

let server: TestServer;
beforeAll(async () => void (server = await startServer()));
afterAll(() => server.stop());

const open = async (fields = {}) => {
  const { id } = await server.post('/v1/streams', { ...openingOf(session), options: FIXED_SOURCES, ...fields });
  return { id, path: `/v1/streams/${id}` };
};

async function collect(events) {
  const all = [];
  for await (const event of events) all.push(event);
  return all;
}

describe('a stream', () => {
  it('gives the result of an unbroken run after the server is killed, and closes into a smoothed solution', async () => {
    const { path } = await open();
    const replies = [];
    for (const [k, scan] of scans.entries()) {
      if (k === 30) {
        const inFlight = server.post(`${path}/scans`, scan).catch(() => undefined);
        await server.restart('SIGKILL');
        await inFlight;
        expect((await server.post(`${path}/scans`, scans[k - 1])).scans[0].status).toBe('duplicate');
      }
      replies.push(await server.post(`${path}/scans`, scan));
    }
    const unbroken = [];
    const onEvent = (event) => unbroken.push(event);
    solveSession(session, new ProductSet(), { ...FIXED_SOURCES, mode: 'real-time' }, { onEvent });
    const [last, expected] = [replies.at(-1).estimate, unbroken.at(-1).estimate];
    expect(last).toMatchObject({
      scanCount: scans.length,
      observationsUsed: expected.observationsUsed,
      converged: true,
    });
    last.stations.forEach((station, k) => {
      for (const field of ['upMm', 'zwdMm', 'clockPs', 'sigmaUpMm'])
        expect(station[field]).toBeCloseTo(expected.stations[k][field], 3);
    });
    expect(replies.flatMap(({ events }) => events).filter(({ kind }) => kind === 'clock-break')).toMatchObject([
      { station: 'SIMALPS' },
    ]);

    const closed = await server.post(`${path}/close`);
    expect(await server.post(`${path}/close`)).toEqual(closed);
    const { solutionId } = await server.finished(closed.jobId);
    expect(await server.get(`/v1/solutions/${solutionId}`)).toMatchObject({
      mode: 'smoother',
      sessionId: closed.sessionId,
      statistics: { observationsTotal: session.observations.count },
      clockBreaks: [{ station: 'SIMALPS' }],
    });
    const logged = await collect(await server.events(`${path}/events`));
    expect(logged.map(({ event }) => event)).toEqual([...unbroken.map(({ kind }) => kind), 'closed']);
    expect((await server.request('POST', `${path}/scans`, scans[0])).body.code).toBe('stream-closed');
  });

  it('tells listeners of each scan, and takes scans that come at once, twice or late', async () => {
    const { id, path } = await open({ code: 'R1875' });
    const sent = collect(await server.events(`${path}/events?kind=scan,late-scan,closed`));
    const subscribed = collect(
      server.subscribe(`subscription { streamEvents(id: "${id}", kind: ["scan"]) { estimate { scanCount } } }`),
    );
    const replies = await Promise.all([0, 0, 0].map((k) => server.post(`${path}/scans`, scans[k])));
    expect(replies.map((reply) => reply.scans[0].status).sort()).toEqual(['duplicate', 'duplicate', 'filtered']);
    const mutation =
      'mutation ($id: ID!, $epoch: String!, $source: String!, $observations: [ScanObservationInput!]!) { postScan(id: $id, epoch: $epoch, source: $source, observations: $observations) { estimate { scanCount } } }';
    expect((await server.graphql(mutation, { id, ...scans[2] })).postScan.estimate.scanCount).toBe(2);
    expect((await server.post(`${path}/scans`, scans[1])).events).toMatchObject([{ kind: 'late-scan' }]);
    const closed = await server.post(`${path}/close`);
    expect(closed).toMatchObject({ scanCount: 3, lateScanCount: 1 });
    expect(await server.get(`/v1/sessions/${closed.sessionId}`)).toMatchObject({ scanCount: 3, code: 'R1875' });
    expect((await server.get(`/v1/jobs/${closed.jobId}`)).request.options.preset).toBe('vgos');

    const events = await sent;
    expect(events.map(({ event }) => event)).toEqual(['scan', 'scan', 'late-scan', 'closed']);
    expect((await subscribed).map(({ data }) => data.streamEvents.estimate.scanCount)).toEqual([1, 2]);
    const resumed = await collect(await server.events(`${path}/events`, { 'last-event-id': events[2].id }));
    expect(resumed.map(({ event }) => event)).toEqual(['closed']);
    expect((await server.get(`${path}/history?kind=scan&limit=1`)).items).toEqual([events[0].data]);
  });

  it('takes NGS cards, keeps nothing of a refused request, and is private', async () => {
    const { path } = await open({ stations: [], sources: [] });
    expect((await server.request('POST', `${path}/scans`, scans[0])).body).toMatchObject({
      status: 422,
      code: 'unknown-station',
    });
    expect((await server.request('POST', `${path}/ngs`, 'no cards')).body).toMatchObject({
      code: 'invalid-ngs',
      line: 1,
    });
    expect((await server.request('GET', `${path}/estimate`)).body.code).toBe('no-estimate');
    const early = keeping(session, (one) => hourOf(one) < 1);
    const reply = await server.post(`${path}/ngs`, writeNgs(early));
    expect(reply.estimate.scanCount).toBe(early.scans.length);
    expect(await server.get(`${path}/estimate`)).toEqual(reply.estimate);
    expect((await server.nobody.request('GET', `${path}/events`)).status).toBe(404);
    await server.post(`${path}/publish`);
    expect((await (await server.withNewKey('analyst')).request('POST', `${path}/scans`, scans[9])).status).toBe(403);
    const refused = await server.request('POST', '/v1/streams', { options: { estimator: 'least-squares' } });
    expect(refused.body).toMatchObject({ status: 400, field: 'estimator' });
  });

  it('knows what its opening says, counts a scan in parts once, and takes a confirmed gap', async () => {
    const eop = ['06', '07'].map((day) => ({
      epoch: `2020-01-${day}T00:00:00Z`,
      xPoleMas: 0,
      yPoleMas: 0,
      ut1MinusTaiS: -37,
    }));
    const { path } = await open({ type: 'intensive', simulated: false, simulatedWithoutProducts: false, eop });
    for (const observation of scans[0].observations) {
      await server.post(`${path}/scans`, { ...scans[0], observations: [observation] });
    }
    const stream = await server.get(path);
    expect(stream).toMatchObject({ scanCount: 1, observationCount: scans[0].observations.length });
    expect(warningCodes(stream)).toContain('eop-from-session');
    expect(warningCodes(stream)).not.toContain('no-ionosphere');
    const cards = observationCards(session, session.observations.count - 1).join('\n');
    expect((await server.request('POST', `${path}/ngs`, cards)).body.code).toBe('unconfirmed-gap');
    expect((await server.post(`${path}/ngs?afterGap=true`, cards)).estimate.scanCount).toBe(2);

    const options = { externalZwd: [{ station: 'SIMALPS' }], parameters: { zwd: { process: 'fixed' } } };
    expect((await server.request('POST', '/v1/streams', { options })).body.field).toBe('externalZwd.0');
  });

  it('is fed by kalvi stream, which can go on where it stopped', async () => {
    const files = [1, 2].map((hours) => join(server.dataDir, `${hours}.ngs`));
    const parts = [0, 6].map((hours) =>
      keeping(session, (one) => hourOf(one) < 1 || Math.floor(hourOf(one)) === hours),
    );
    await Promise.all(files.map((file, k) => writeFile(file, writeNgs(parts[k]))));
    const settings = { KALVI_URL: server.url, KALVI_KEY: ADMIN_KEY };
    const { stream } = JSON.parse((await runKalvi(['stream', files[0], '--keep-open', '--json'], settings)).stdout);
    expect(stream).toMatchObject({ status: 'open', name: session.name, scanCount: parts[0].scans.length });
    const real = await open({ simulated: false, simulatedWithoutProducts: false });
    expect((await runKalvi(['stream', files[0], '--stream', real.id], settings)).stderr).toContain('simulated: true');
    const { stdout } = await runKalvi(['stream', files[1], '--stream', stream.id], settings);
    expect(stdout).toMatch(new RegExp(`${parts[1].scans.length} scans.*\\n.*smooths`));
  });
});

describe('a solve job', () => {
  it('solves consecutive sessions as one, with an uploaded radiometer series', async () => {
    const days = simulateCampaign(new ProductSet(), HALF_DAY, 2);
    const sessionIds = [];
    for (const day of days) sessionIds.push((await server.upload(writeNgs(day.session))).id);
    await server.post(
      '/v1/apriori?fileName=wvr.csv',
      radiometerCsv(
        days.map(({ truth }) => truth.series[0]),
        () => 20,
      ),
    );
    expect((await server.request('POST', '/v1/jobs', { type: 'solve', sessionIds })).body.field).toBe('sessionIds');

    const options = { continuous: true, externalZwd: [{ station: 'SIMALPS' }] };
    const { result } = await server.runJob({ type: 'solve', sessionIds, options });
    const solution = await server.get(`/v1/solutions/${result.solutionIds[1]}`);
    expect(solution).toMatchObject({
      sessionId: sessionIds[1],
      continuousSessions: days.map((day) => day.session.name),
    });
    expect(Math.abs(solution.externalZwd[0].biasMm - 20)).toBeLessThan(8);

    const { solutionId } = await server.runJob({
      type: 'solve',
      sessionId: sessionIds[0],
      options: { mode: 'real-time' },
    });
    expect((await server.get(`/v1/solutions/${solutionId}/sinex`)).startsWith('%=SNX')).toBe(true);
  });
});
