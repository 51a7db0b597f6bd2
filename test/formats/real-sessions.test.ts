import { readdirSync } from 'node:fs';
import { expect, it } from '@jest/globals';
import { unpack } from '../../src/vlbi/formats/containers/index.js';
import { readSession, readSessionAt } from '../../src/vlbi/formats/read-session.js';
import { openVgosDb } from '../../src/vlbi/formats/vgosdb/database.js';
import { readVgosDb } from '../../src/vlbi/formats/vgosdb/read-vgosdb.js';
import { toMjd } from '../../src/vlbi/time/epoch.js';
import { expectColumnsClose, refusal, warningCodes } from '../support/input-errors.js';
import { dataPath, describeWithData, readData } from '../support/real-data.js';

const S_BAND_TWIN = 'ngs/decades/00SEP29SU_N003.gz';

const read = (path: string) => readSessionAt(dataPath('sessions', path));

function filesOf(path: string) {
  const content = unpack(readData('sessions', path));
  if (content.kind !== 'archive') throw new Error(`${path} is no archive`);
  return content.files;
}

describeWithData('real sessions', () => {
  it('are all read, and agree on where each source is', () => {
    const paths = (readdirSync(dataPath('sessions'), { recursive: true }) as string[]).filter(
      (path) => path.endsWith('gz') && path !== S_BAND_TWIN,
    );
    const firstSeen = new Map<string, number>();
    const vgos: string[] = [];
    for (const path of paths) {
      const session = read(path);
      const good = session.observations.flag.filter((flag) => flag === 0).length;
      expect([path, good > session.observations.count / 3]).toEqual([path, true]);
      if (session.vgos) vgos.push(session.name);
      for (const { name, decRad } of session.sources) firstSeen.set(name, firstSeen.get(name) ?? decRad);
      const astray = session.sources.filter(({ name, decRad }) => Math.abs(decRad - firstSeen.get(name)!) > 1e-6);
      expect([path, astray]).toEqual([path, []]);
    }
    expect(paths.length).toBeGreaterThan(90);
    expect(vgos.sort()).toEqual(['20APR07VI', '20DEC22VG']);
  });

  it('19JAN02XA is the same from NGS as from vgosDB, to the digits of the cards', () => {
    const [ngs, vgosDb] = [read('ngs/2019/190102.ngs.gz'), read('vgosdb/19JAN02XA.tgz')];
    expect([ngs.name, ngs.stations, ngs.scans]).toEqual([vgosDb.name, vgosDb.stations, vgosDb.scans]);
    // The cards write zero for a station without a cable file.
    const expected = { ...vgosDb.observations, cableS: vgosDb.observations.cableS.map((value) => value || 0) };
    const tolerances = {
      station: 0,
      flag: 0,
      delayS: 1e-17,
      sigmaS: 1e-14,
      ionosphereS: 1e-19,
      ionosphereSigmaS: 1e-14,
      cableS: 1e-14,
      temperatureC: 1e-3,
      pressureHpa: 1e-3,
      relativeHumidity: 1e-5,
    };
    for (const [column, tolerance] of Object.entries(tolerances))
      expectColumnsClose(ngs.observations[column], expected[column], tolerance);
  });

  it('an ionosphere computed from the two bands equals the stored one', () => {
    // This database has the plain formal sigmas; those that nuSolve stores are larger.
    const files = filesOf('vgosdb/14MAY06XA.tgz');
    const stored = readVgosDb(openVgosDb(files)).observations;
    for (const path of files.keys()) if (path.includes('IonoGroup')) files.delete(path);
    const session = readVgosDb(openVgosDb(files));
    const good = (column: Float64Array) => column.filter((_, i) => stored.flag[i] === 0);
    expect(warningCodes(session)).toEqual(['ionosphere-computed', 'cable-missing']);
    expectColumnsClose(good(session.observations.ionosphereS), good(stored.ionosphereS), 1e-15);
    const otherSigmas = [...stored.flag.keys()].filter(
      (i) =>
        stored.flag[i] === 0 &&
        !(Math.abs(session.observations.ionosphereSigmaS[i] - stored.ionosphereSigmaS[i]) <= 1e-15),
    );
    // The S-band sigma of this observation is an impossible 0.6 fs, and the stored value does not rest on it.
    expect(otherSigmas).toEqual([7311]);
  });

  it("the daily EOP pass through Calc's values at the scans", () => {
    const database = openVgosDb(filesOf('vgosdb/20APR01XU.tgz'));
    const { eop, scans } = readVgosDb(database);
    const days = toMjd(scans[0].epoch) - eop!.mjd[0];
    const between = (values: Float64Array) =>
      values[Math.floor(days)] * (1 - (days % 1)) + values[Math.ceil(days)] * (days % 1);
    const atScans = database.file('ERPApriori');
    expect(between(eop!.ut1MinusTaiS)).toBeCloseTo(atScans.numbers('UT1')[0], 4);
    expectColumnsClose(
      [between(eop!.xPoleRad), between(eop!.yPoleRad)],
      atScans.numbers('PolarMotion').subarray(0, 2),
      1e-9,
    );
  });

  it('the S-band twin and early versions are refused by name', () => {
    expect(refusal(() => read(S_BAND_TWIN))).toMatchObject({
      code: 's-band-twin',
      message: expect.stringContaining('00SEP29XU'),
    });
    for (const wrapper of ['V001', 'V002', 'V003']) {
      expect(refusal(() => readSession(readData('sessions/vgosdb/20APR01XU.tgz'), { wrapper })).code).toBe(
        'unresolved-ambiguities',
      );
    }
  });
});
