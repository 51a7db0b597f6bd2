import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { positionPointSchema } from '../../src/series/series.schemas.js';
import { readSinexTro } from '../../src/vlbi/formats/sinex-tro/index.js';
import { writeCsv } from '../../src/vlbi/formats/table.js';
import { readPositionsCsv } from '../../src/vlbi/frames/positions-csv.js';
import { mean, standardDeviation } from '../../src/vlbi/numerics/statistics.js';
import { allanVariance, impliedNoise } from '../../src/vlbi/series/allan.js';
import { baselineRepeatability } from '../../src/vlbi/series/repeatability.js';
import { seriesFromSamples } from '../../src/vlbi/series/time-series.js';
import { epochFromIso, toMjd } from '../../src/vlbi/time/epoch.js';
import { startServer, type TestServer } from '../support/server.js';
import { noiseSeries, unevenEpochs } from './noise.js';
import { allPages, csvRows, uploadSimulated } from './simulated.js';
import { COUNTING, statementsOfNestedQuery } from './statements.js';

const RISE_MM_PER_YEAR = 2000;
const STARTS = ['2020-01-06', '2020-03-06', '2020-05-06', '2020-07-06'];

let server: TestServer;
let sessions, filtered, adjusted;

const series = async (query, client = server.nobody) => (await client.get(`/v1/series/${query}&simulated`)).items;
const statistic = (query) => server.get(`/v1/statistics/${query}`);
const refusal = async (method, path, body?) => (await server.request(method, path, body)).body;
const stationOf = ({ stations }, name) => stations.find((station) => station.name === name);

async function solveAll(solutionCode, options) {
  const { id } = await server.post('/v1/solution-series', {
    centreCode: 'ABC',
    solutionCode,
    contact: 'a@example.org',
    options,
  });
  await server.post(`/v1/solution-series/${id}/publish`);
  const sessionIds = sessions.map((session) => session.id);
  const { result } = await server.runJob({ type: 'batch', sessionIds, solutionSeries: id, publish: true });
  return Promise.all(result.solutions.map(({ solutionId }) => server.get(`/v1/solutions/${solutionId}`)));
}

beforeAll(async () => {
  server = await startServer(COUNTING);
  sessions = [];
  for (const [seed, start] of STARTS.entries()) {
    const simulation = {
      ...{ seed, start, stationCount: 4 },
      troposphere: { model: 'random-walk' },
      stationMotions: [{ station: 'SIMJAPAN', kind: 'velocity', upMm: RISE_MM_PER_YEAR, epoch: STARTS[0] }],
      clockBreaks: [{ station: 'SIMHUDSN', epoch: `${start}T12:00:00Z`, sizePs: 1e5 }],
    };
    sessions.push(await uploadSimulated(server, simulation));
  }
  const common = { datum: { stations: ['SIMALPS', 'SIMHUDSN', 'SIMARCTC'] }, referenceClock: 'SIMALPS' };
  adjusted = await solveAll('2020l', { ...common, estimator: 'least-squares' });
  filtered = await solveAll('2020k', common);
});
afterAll(() => server.stop());

describe('series', () => {
  it('count the newest solution of each session, and simulated ones only when asked', async () => {
    const idsOf = (items) => items.map(({ id, solutionId }) => solutionId ?? id);
    expect(idsOf(await series('eop?'))).toEqual(idsOf(filtered));
    expect(idsOf(await series('eop?estimator=least-squares'))).toEqual(idsOf(adjusted));
    expect(idsOf(await series('eop?from=2020-03-01&to=2020-05-06T06:00Z'))).toEqual([filtered[1].id]);
    expect(await series('eop?allSolutions')).toHaveLength(8);
    expect((await server.get('/v1/series/eop')).items).toEqual([]);
    expect((await server.get(`/v1/series/eop?solutionId=${adjusted[2].id}`)).items).toMatchObject([adjusted[2].eop]);
  });

  it('fall back on an earlier solution for those who may not see the newest', async () => {
    await server.post(`/v1/solutions/${filtered[0].id}/unpublish`);
    const [[seen], [own]] = [await series('eop?'), await series('eop?', server)];
    const scans = await series('troposphere?station=SIMALPS');
    await server.post(`/v1/solutions/${filtered[0].id}/publish`);
    expect([seen, scans[0], own].map(({ solutionId }) => solutionId)).toEqual([
      adjusted[0].id,
      adjusted[0].id,
      filtered[0].id,
    ]);
  });

  it('give positions with offsets from the first, or from the a priori', async () => {
    const stations = filtered.map((solution) => stationOf(solution, 'SIMJAPAN'));
    const points = await series('positions?station=SIMJAPAN');
    expect(points).toMatchObject(stations.map(({ epoch, xM, sigmaUpMm }) => ({ epoch, xM, sigmaUpMm })));
    for (const axis of ['upMm', 'eastMm', 'northMm']) {
      expect(points.map((point) => point[axis])).toEqual(
        stations.map((one) => expect.closeTo(one[axis] - stations[0][axis], 3)),
      );
    }
    expect(await series('positions?station=SIMJAPAN&relativeTo=apriori')).toMatchObject(
      stations.map(({ upMm }) => ({ upMm })),
    );
  });

  it('give positions as a CSV that a frame can be built from', async () => {
    const read = readPositionsCsv(await server.get('/v1/series/positions.csv?station=SIMALPS&simulated'));
    expect(read.map(({ stations }) => stations[0].positionM[0])).toEqual(
      filtered.map((one) => stationOf(one, 'SIMALPS').xM),
    );
  });

  it('give a baseline from either end, and fixed sources only when asked', async () => {
    const { station1, station2, lengthM } = filtered[0].baselines[0];
    expect((await series(`baselines?station1=${station2}&station2=${station1}`))[0].lengthM).toBe(lengthM);
    const { name, raDeg } = filtered[0].sources.find(({ estimated }) => !estimated);
    const query = `sources?source=${encodeURIComponent(name)}&solutionId=${filtered[0].id}`;
    expect(await series(query)).toEqual([]);
    expect(await series(`${query}&includeFixed`)).toMatchObject([{ raDeg }]);
  });

  it.each([
    ['positions', 'station=SIMJAPAN&allSolutions', 3, 'sigma_x_m', 'sigmaXM'],
    ['eop', 'allSolutions', 1, 'sigma_dx_mas', 'sigmaDXMas'],
    ['troposphere', 'station=SIMALPS&allSolutions', 101, 'zwd_mm', 'zwdMm'],
    ['clocks', 'station=SIMHUDSN&from=2020-01-06T12:00Z', 77, 'clock_ps', 'clockPs'],
  ])('give %s alike whole, by pages and as CSV', async (name, query, limit, column, field) => {
    const whole = await series(`${name}?${query}`);
    expect(await allPages(server, `/v1/series/${name}?${query}&simulated`, limit)).toEqual(whole);
    const csv = `/v1/series/${name}.csv?${query}&simulated`;
    const valuesOf = (text) => csvRows(text).map((row) => Number(row[column]));
    expect(valuesOf(await server.get(csv))).toEqual(whole.map((point) => point[field]));
    const { headers } = await server.request('GET', `${csv}&limit=${limit}`);
    expect(valuesOf(await server.get(`${csv}&cursor=${headers.get('next-cursor')}`))).toEqual(
      whole.slice(limit).map((point) => point[field]),
    );
  });

  it('quote odd names, and leave absent values out of JSON and empty in CSV', async () => {
    const { id, session, eop } = adjusted[0];
    const change = async (name, correlation) => {
      await server.sql('UPDATE solution SET session_name = $2 WHERE id = $1', [id, name]);
      await server.sql('UPDATE solution_eop SET correlation_x_y = $2 WHERE solution_id = $1', [id, correlation]);
    };
    await change('=a,"b"', null);
    const [[point], csv] = [
      await series(`eop?solutionId=${id}`),
      await server.get(`/v1/series/eop.csv?solutionId=${id}`),
    ];
    await change(session.name, eop.correlationXY);
    expect([point.sessionName, 'correlationXY' in point]).toEqual(['=a,"b"', false]);
    expect(csv).toContain(`,"'=a,""b""",${id}\n`);
    const [row] = csvRows(csv);
    expect([row.correlation_x_y, Number(row.correlation_dx_dy)]).toEqual(['', eop.correlationDXDY]);
  });

  it('are in GraphQL too', async () => {
    const { baselineSeries } = await server.graphql(
      '{ baselineSeries(station1: "SIMALPS", station2: "SIMJAPAN", simulated: true) { items { epoch lengthM } } }',
    );
    expect(baselineSeries.items).toHaveLength(4);
    expect(await series('baselines?station1=SIMALPS&station2=SIMJAPAN')).toMatchObject(baselineSeries.items);

    const fields = Object.keys(positionPointSchema.shape);
    const { positionSeries } = await server.graphql(
      `{ positionSeries(station: "SIMJAPAN", simulated: true) { items { ${fields} } } }`,
    );
    expect(await series('positions?station=SIMJAPAN')).toEqual(positionSeries.items);
  });

  it('export Earth orientation as IVS-EOP', async () => {
    const text = await server.get('/v1/series/eop/ivs-eop?simulated&solutionSeries=abc2020l');
    expect(text).toMatch(/^%=IVS-EOP 3.0 ABC [^]*CONTACT +a@example.org/);
    const rows = text.match(/^ +\d.*/gm).map((line) => line.trim().split(/ +/));
    expect(rows.map((row) => [row.length, Number(row[3])])).toEqual(
      adjusted.map(({ eop }) => [31, expect.closeTo(eop.ut1MinusUtcMs / 1e3, 8)]),
    );
  });

  it('export the troposphere as SINEX_TRO', async () => {
    const { stations } = readSinexTro(await server.get('/v1/series/troposphere/sinex-tro?simulated'));
    expect(stations.map(({ name }) => name)).toEqual(sessions[0].stations);
    const points = await series('troposphere?station=SIMALPS');
    expect([...stations[0].total.valueMm]).toEqual(points.map(({ zwdMm, zhdMm }) => expect.closeTo(zwdMm + zhdMm, 2)));
    expect(stations[0].positionM[0]).toBeCloseTo(stationOf(filtered[0], 'SIMALPS').xM, 2);
  });

  it.each([
    ['series/positions', 400, 'station'],
    ['series/eop?cursor=nonsense', 400, 'cursor'],
    ['series/eop.csv?from=yesterday', 400, 'ISO 8601'],
    ['series/eop/ivs-eop', 422, 'simulated=true'],
    ['statistics/allan-deviation?quantity=zwd', 400, 'station'],
    ['statistics/allan-deviation', 400, 'either quantity or referenceSeriesId'],
    ['statistics/periodogram?quantity=clock&station=SIMALPS&simulated', 422, 'has an estimate of clock'],
    ['statistics/periodogram?quantity=lod&simulated', 422, '5 or more epochs'],
  ])('refuse %s', async (path, status, cause) => {
    expect(await refusal('GET', `/v1/${path}`)).toMatchObject({ status, detail: expect.stringContaining(cause) });
  });
});

it('takes no more SQL statements for a larger GraphQL page', async () => {
  const { statements } = await statementsOfNestedQuery(server, 1);
  expect(statements).toBeGreaterThan(5);
  expect(await statementsOfNestedQuery(server, 8)).toEqual({ items: 8, statements });
});

describe('statistics', () => {
  const scatterOf = (solutions) =>
    baselineRepeatability(
      solutions.flatMap(({ baselines, eop }) =>
        baselines.map((one) => ({ ...one, mjd: toMjd(epochFromIso(eop.epoch)) })),
      ),
      4,
    );

  it('give the repeatability of baselines and positions', async () => {
    expect(await statistic('baseline-repeatability?simulated&minSessions=4')).toEqual(scatterOf(filtered));
    const { stations } = await statistic('position-repeatability?simulated&minSessions=4&stations=SIMJAPAN');
    expect(stations).toHaveLength(1);
    expect(Math.abs(stations[0].rateUpMmPerYear / RISE_MM_PER_YEAR - 1)).toBeLessThan(0.15);
  });

  it('put two solution series side by side', async () => {
    const {
      sessions: count,
      first,
      second,
      eop,
    } = await statistic('solution-series-comparison?first=abc2020k&second=abc2020l&simulated&minSessions=4');
    expect([count, first.baselineRepeatability, second.baselineRepeatability]).toEqual([
      4,
      scatterOf(filtered),
      scatterOf(adjusted),
    ]);
    const bias = mean(filtered.map((solution, i) => solution.eop.xPoleMas - adjusted[i].eop.xPoleMas));
    expect(eop[0]).toMatchObject({ quantity: 'xPole', count: 4, bias: expect.closeTo(bias, 9) });
  });

  it('compare with an uploaded series in another unit, leaving its gaps out', async () => {
    const rows = [sessions[0], sessions[2]].flatMap(({ truth }) =>
      truth.series.flatMap(({ station, mjd, zwdMm }) => mjd.map((day, i) => [station, day, zwdMm[i] / 1000 - 0.05])),
    );
    const file = writeCsv(['station', 'mjd', 'zwd_m'], rows);
    const upload = '/v1/reference-series?valueColumn=zwd_m&unit=m';
    expect(await refusal('POST', upload, file)).toMatchObject({ status: 422, code: 'several-series' });
    const { id } = await server.post(`${upload}&station=SIMALPS`, file);

    const query = `reference-comparison?referenceSeriesId=${id}&simulated`;
    const result = await statistic(`${query}&quantity=zwd&station=SIMALPS`);
    const points = await series('troposphere?station=SIMALPS');
    const differences = points.flatMap(({ mjd, zwdMm }) => {
      const row = rows.find(([station, day]) => station === 'SIMALPS' && Math.abs(day - mjd) < 1e-6);
      return row ? zwdMm - 1000 * row[2] : [];
    });
    expect(result).toMatchObject({
      count: differences.length,
      leftOut: points.length - differences.length,
      bias: expect.closeTo(mean(differences), 6),
      standardDeviation: expect.closeTo(standardDeviation(differences), 6),
    });
    expect((await refusal('GET', `/v1/statistics/${query}&quantity=xPole`)).detail).toMatch(
      /is in m, and xPole is in mas/,
    );
    expect((await server.nobody.request('GET', `/v1/statistics/${query}&quantity=zwd&station=SIMALPS`)).status).toBe(
      404,
    );
  });

  it('take the hydrostatic delay, which has no sigma', async () => {
    const { count } = await statistic('periodogram?quantity=zhd&station=SIMALPS&simulated');
    expect(count).toBe((await series('troposphere?station=SIMALPS')).length);
  });

  it('recover the noise and the period of an uploaded series', async () => {
    const { mjd, value } = noiseSeries('random-walk', 3, unevenEpochs(4000, 0.5, 1), 2);
    const upload = (values) =>
      server.post(
        '/v1/reference-series?unit=mm',
        writeCsv(
          ['mjd', 'value'],
          mjd.map((day, i) => [day, values[i]]),
        ),
      );
    const { noise } = await statistic(`allan-deviation?referenceSeriesId=${(await upload(value)).id}`);
    expect(noise).toMatchObject({ process: 'random-walk', unit: 'mm²/d' });
    expect(Math.abs(noise.value / 3 - 1)).toBeLessThan(0.1);
    const { id } = await upload(mjd.map((day) => 2 * Math.sin((2 * Math.PI * day) / 13.66)));
    expect((await statistic(`periodogram?referenceSeriesId=${id}`)).peak.periodDays).toBeCloseTo(13.66, 1);
  });
});

describe('a noise model', () => {
  let model;
  beforeAll(async () => {
    const fromSolutions = { simulated: true, quantities: ['zwd', 'clock'] };
    model = await server.post('/v1/noise-models', {
      name: 'wet',
      fromSolutions,
      zwd: [{ station: 'ELSEWHERE', psdCm2PerDay: 1 }],
    });
  });

  it('has the noise that the Allan deviation implies, blind to clock breaks', async () => {
    const derived = model.zwd.filter(({ exponent }) => exponent !== undefined);
    const points = await series('troposphere?station=SIMALPS');
    const segments = filtered.map(({ id }) =>
      seriesFromSamples(
        points.filter(({ solutionId }) => solutionId === id).map(({ mjd, zwdMm }) => ({ mjd, value: zwdMm / 10 })),
      ),
    );
    const expected = impliedNoise(allanVariance(segments, { minTauDays: 1 / 24 }), 'random-walk');
    expect(derived[0].psdCm2PerDay).toBeCloseTo(expected, 9);
    const { noise } = await statistic('allan-deviation?quantity=zwd&station=SIMALPS&process=random-walk&simulated');
    expect(derived[0]).toMatchObject({ station: 'SIMALPS', psdCm2PerDay: expect.closeTo(noise.value / 100, 9) });
    expect(model.clock.map(({ station }) => station)).toEqual(['SIMARCTC', 'SIMHUDSN', 'SIMJAPAN']);
    // Taken for noise, the break of 30 m would give millions.
    expect(Math.max(...model.clock.map(({ psdCm2PerDay }) => psdCm2PerDay))).toBeLessThan(1000);
  });

  it("sets the noise of a later job, under the job's own", async () => {
    const options = { parameters: { zwd: { byStation: [{ station: 'simjapan', psdCm2PerDay: 7 }] } } };
    const { solutionId } = await server.runJob({
      type: 'solve',
      sessionId: sessions[0].id,
      noiseModelId: model.id,
      options,
    });
    const { replayOptions } = await server.get(`/v1/solutions/${solutionId}`);
    const noiseAt = (values, name) => values.find(({ station }) => station === name).psdCm2PerDay;
    expect(noiseAt(replayOptions.parameters.zwd.byStation, 'SIMALPS')).toBe(noiseAt(model.zwd, 'SIMALPS'));
    expect(noiseAt(replayOptions.parameters.zwd.byStation, 'SIMJAPAN')).toBe(7);
    expect((await refusal('DELETE', `/v1/noise-models/${model.id}`)).status).toBe(409);
  });
});
