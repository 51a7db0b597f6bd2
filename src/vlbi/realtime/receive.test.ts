import { describe, expect, it } from '@jest/globals';
import { refusal, warningCodes } from '../../../test/support/input-errors.js';
import { productsOf } from '../../../test/streams/external.js';
import { sampleSet } from '../../../test/support/sample-products.js';
import { resolveSolveOptions } from '../analysis/resolve-options.js';
import { ProductSet } from '../apriori/product-set.js';
import { parseOptions } from '../data/option-fields.js';
import { observationCards, writeNgs } from '../formats/ngs/write-ngs.js';
import { simulateSession } from '../simulation/simulate.js';
import { addSeconds, toIso } from '../time/epoch.js';
import { groupIntoScans, observationsOf } from './live-scans.js';
import { eopFromRows, eopToRows } from './opening.js';
import { finalSession, receive, startStream } from './receive.js';
import { readCardPosting } from './scan-cards.js';
import { announcementOf, observationsFromJson, postingFromJson, scanSchema, scanToJson } from './scan-json.js';

const products = new ProductSet();
const { session } = simulateSession(products, {
  stationCount: 4,
  sourceCount: 20,
  scanIntervalS: 600,
  durationHours: 1,
});
const scans = groupIntoScans(observationsOf(session));
const longer = simulateSession(products, {
  stationCount: 4,
  sourceCount: 20,
  scanIntervalS: 600,
  durationHours: 7,
}).session;
const TRAITS = { name: 'live', simulated: false, vgos: false };

function open(announced = announcementOf(session), given = {}, traits = {}) {
  const stream = startStream({ ...TRAITS, ...traits }, announced, products);
  const inputs = { products, options: resolveSolveOptions(given, 'standard').options };
  const held = [];
  const post = (observations, fields = {}) => {
    const receipt = receive(stream, { stations: [], sources: [], ...fields, observations }, held, inputs);
    held.push(...receipt.scans.flatMap((scan) => scan.observations));
    return { ...receipt, statuses: receipt.scans.map(({ status }) => status) };
  };
  return { stream, held, inputs, post };
}

describe('a stream', () => {
  it('counts each baseline of a scan once, however it is sent', () => {
    const { post, held } = open();
    const scan = scans.find(({ length }) => length > 2);
    expect(post(scan.slice(0, 1)).statuses).toEqual(['filtered']);
    expect(post(scan).scans[0].observations).toHaveLength(scan.length - 1);
    expect(post(scan)).toMatchObject({ statuses: ['duplicate'], events: [], warnings: [] });
    expect(warningCodes(post([{ ...scan[0], delayS: scan[0].delayS + 1e-9 }]))).toEqual(['duplicate-differs']);
    expect(held.map(({ number }) => number)).toEqual(scan.map((_, k) => k + 1));
  });

  it('counts a baseline once that a request repeats', () => {
    const { post, held } = open();
    expect(warningCodes(post([...scans[0], ...scans[0]]))).not.toContain('duplicate-differs');
    expect(held).toHaveLength(scans[0].length);
    const [one] = scans[1];
    expect(warningCodes(post([one, { ...one, delayS: one.delayS + 1e-9 }]))).toContain('duplicate-differs');
    expect(held.at(-1).delayS).toBe(one.delayS);
  });

  it('takes the parts of a scan for one scan, whatever readings they list', () => {
    const { post, stream } = open();
    const scan = scans.find(({ length }) => length > 2);
    const json = scanToJson(scan);
    const postPart = (observation, stations = json.stations) => {
      const posting = postingFromJson(parseOptions(scanSchema, { ...json, stations, observations: [observation] }));
      return post(posting.observations, posting);
    };
    const receipts = json.observations.map((observation) => postPart(observation));
    expect(receipts.map((receipt) => receipt.scans[0].isNew)).toEqual(scan.map((_, k) => k === 0));
    expect(receipts.flatMap(warningCodes)).not.toContain('readings-unused');
    expect(stream.filter.block).toHaveLength(1);
    expect(receipts.at(-1).events.at(-1).estimate).toMatchObject({ scanCount: 1, observations: scan.map(() => ({})) });
    expect(warningCodes(postPart(json.observations[0], [{ name: 'MISSPELT' }]))).toEqual(['readings-unused']);
  });

  it('wants a gap of hours confirmed, so that a wrong time tag makes no scan late', () => {
    const { post } = open();
    const ahead = scans[1].map((one) => ({ ...one, epoch: addSeconds(one.epoch, 86_164) }));
    post(scans[0]);
    expect(refusal(() => post(ahead)).code).toBe('unconfirmed-gap');
    expect(post(scans[2]).statuses).toEqual(['filtered']);
    expect(post(ahead, { afterGap: true }).statuses).toEqual(['filtered']);
  });

  it('refuses cards whose header has other marks', () => {
    const posting = readCardPosting(Buffer.from(writeNgs(session)));
    const postTo = (traits) => open(undefined, {}, traits).post(scans[0], posting);
    const own = { simulated: true, simulatedWithoutProducts: true, vgos: true };
    expect(postTo(own).statuses).toEqual(['filtered']);
    for (const name of Object.keys(own)) {
      expect(refusal(() => postTo({ ...own, [name]: false })).message).toContain(`opened with ${name}: false`);
    }
  });

  it('needs pole values for an Intensive, which the opening may bring', () => {
    const intensive = { preset: 'intensive' };
    const flagged = scans[0].map((one) => ({ ...one, flag: 1 }));
    expect(refusal(() => open(undefined, intensive).post(flagged)).code).toBe('pole-values-missing');
    const rows = [0, 1, 2].map((days) => ({
      epoch: toIso({ mjd: scans[0][0].epoch.mjd + days, seconds: 0 }),
      ...{ xPoleMas: 64, yPoleMas: 256, ut1MinusTaiS: -37 },
    }));
    expect(eopToRows(eopFromRows(rows))).toEqual(rows);
    const receipt = open(undefined, intensive, { eop: eopFromRows(rows) }).post(scans[0]);
    expect(receipt.events.at(-1).estimate.eop.yPoleMas).toBeCloseTo(256, 6);
    expect(refusal(() => eopFromRows([rows[0], rows[2]])).position.field).toBe('eop.1.epoch');
  });

  it.each([
    { referenceClock: 'MISSPELT' },
    { externalZwd: [{ station: 'MISSPELT' }] },
    { clockBreaks: [{ station: 'MISSPELT', epoch: '2020-01-06T01:00:00Z' }] },
  ])('warns of the unknown station in %j', (options) => {
    const { warnings } = open(undefined, options).post(scans[0]);
    expect(warnings.find(({ code }) => code === 'option-station-absent').message).toContain('MISSPELT');
  });

  it('waits for an external series, and warns only if it is absent or misses a whole block', () => {
    const station = session.stations[0].name;
    const externalZwd = [{ station, product: 'radiometer.csv' }];
    const all = groupIntoScans(observationsOf(longer));
    const warnedAt = (lastSampleOf) => {
      const { post, inputs, stream } = open(announcementOf(longer), { externalZwd, editing: { enabled: false } });
      const warned = all.filter((scan) => {
        const last = lastSampleOf(scan[0].epoch);
        const rows = Array.from({ length: 99 }, (_, k) => `${station},${toIso(addSeconds(last, -300 * k))},150`);
        inputs.products = productsOf(['station,epoch,zwd_mm', ...rows].join('\n'));
        return warningCodes(post(scan)).includes('external-zwd-missing');
      });
      expect(stream.filter.settled).toBeDefined();
      return warned;
    };
    expect(warnedAt((epoch) => addSeconds(epoch, -30))).toEqual([]);
    expect(warnedAt(() => addSeconds(all[0][0].epoch, -30)).length).toBeGreaterThan(0);
    expect(warningCodes(open(undefined, { externalZwd }).post(scans.flat()))).toContain('external-zwd-missing');
  });

  it('keeps a late scan for the session, and out of the filter', () => {
    const { post, stream, held } = open();
    post([...scans[2], ...scans[0]]);
    expect(post(scans[1])).toMatchObject({ statuses: ['late'], events: [{ kind: 'late-scan' }] });
    expect(stream.filter.scanCount).toBe(2);
    expect(finalSession(stream, held).scans).toHaveLength(3);
  });

  it('flags a delay without ionosphere once it has seen one with it', () => {
    const { post } = open();
    post(scans[0].map((one) => ({ ...one, ionosphereS: 1e-12, ionosphereSigmaS: 1e-12 })));
    const receipt = post(scans[1].map((one) => ({ ...one, ionosphereS: NaN })));
    expect(receipt.scans[0].observations.map(({ flag }) => flag)).toEqual(scans[1].map(() => 8));
    expect(warningCodes(receipt)).toContain('ionosphere-missing');
  });

  it('needs a position for every name, from a posting or from the frames', () => {
    const nothing = { stations: [], sources: [] };
    expect(refusal(() => open(nothing).post(scans[0])).code).toBe('unknown-station');
    expect(open(nothing).post(scans[0], announcementOf(session)).statuses).toEqual(['filtered']);
    expect(refusal(() => open({ ...nothing, stations: [{ name: 'A', xM: 6371, yM: 0, zM: 0 }] })).code).toBe(
      'invalid-position',
    );

    const frames = sampleSet('frame.ssc', 'icrf3.txt');
    const [site] = frames.best('terrestrial-frame').data.sites;
    const source = frames.best('celestial-frame').data.sources[0]();
    const { catalogue } = startStream(
      TRAITS,
      { stations: [{ name: site.name }], sources: [{ name: source.iersName }] },
      frames,
    );
    expect(catalogue).toMatchObject({
      stations: [{ positionM: site.segments.at(-1).positionM }],
      sources: [{ raRad: source.raRad }],
    });
  });

  it('refuses a time tag that is weeks off', () => {
    const { post } = open();
    post(scans[0]);
    expect(
      refusal(() => post(scans[1].map((one) => ({ ...one, epoch: { mjd: one.epoch.mjd + 365, seconds: 0 } })))).code,
    ).toBe('invalid-epoch');
  });
});

describe('a scan', () => {
  it('passes through JSON unchanged, fractions of a second included', () => {
    const scan = scans[0].map((one) => ({ ...one, epoch: { ...one.epoch, seconds: 10.1234567 } }));
    const back = observationsFromJson(parseOptions(scanSchema, JSON.parse(JSON.stringify(scanToJson(scan)))));
    expect(back.map((one, k) => ({ ...one, number: scan[k].number }))).toEqual(scan);
  });

  it('is refused with the field at fault', () => {
    const json = scanToJson(scans[0]);
    json.observations[0].delayS = undefined;
    expect(refusal(() => observationsFromJson(parseOptions(scanSchema, json))).position.field).toBe(
      'observations.0.delayS',
    );
  });

  it('comes as cards with or without a header, but not cut short', () => {
    const cards = [0, 1].flatMap((i) => observationCards(session, i));
    const read = (lines) => readCardPosting(Buffer.from(lines.join('\r\n')));
    expect(read(cards)).toMatchObject({ stations: [], observations: [{ line: 1 }, { line: 6 }] });
    expect(read([writeNgs(session)]).stations).toHaveLength(4);
    expect(refusal(() => read(cards.slice(0, -1))).code).toBe('truncated-file');
  });
});
