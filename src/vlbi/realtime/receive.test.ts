import { describe, expect, it } from '@jest/globals';
import { refusal, warningCodes } from '../../../test/support/input-errors.js';
import { sampleSet } from '../../../test/support/sample-products.js';
import { resolveSolveOptions } from '../analysis/resolve-options.js';
import { ProductSet } from '../apriori/product-set.js';
import { parseOptions } from '../data/option-fields.js';
import { observationCards, writeNgs } from '../formats/ngs/write-ngs.js';
import { simulateSession } from '../simulation/simulate.js';
import { groupIntoScans, observationsOf } from './live-scans.js';
import { finalSession, receive, startStream } from './receive.js';
import { readCardPosting } from './scan-cards.js';
import { announcementOf, observationsFromJson, scanSchema, scanToJson } from './scan-json.js';

const products = new ProductSet();
const { session } = simulateSession(products, {
  stationCount: 4,
  sourceCount: 20,
  scanIntervalS: 600,
  durationHours: 1,
});
const scans = groupIntoScans(observationsOf(session));
const { options } = resolveSolveOptions({}, 'standard');
const TRAITS = { name: 'live', simulated: false, vgos: false };

function open(announced = announcementOf(session)) {
  const stream = startStream(TRAITS, announced, products);
  const held = [];
  const post = (observations, announcement = { stations: [], sources: [] }) => {
    const receipt = receive(stream, { ...announcement, observations }, held, { products, options });
    held.push(...receipt.scans.flatMap((scan) => scan.observations));
    return { ...receipt, statuses: receipt.scans.map(({ status }) => status) };
  };
  return { stream, held, post };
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
