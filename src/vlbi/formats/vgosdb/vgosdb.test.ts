import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from '@jest/globals';
import { zipSync } from 'fflate';
import { type Files, tar } from '../../../../test/support/archive-writers.js';
import { expectColumnsClose, refusal, warningCodes } from '../../../../test/support/input-errors.js';
import { inventedSession } from '../../../../test/support/invented-session.js';
import { numeric, repeated, writeNetcdf } from '../../../../test/support/netcdf-writer.js';
import { timeTags, type VgosDbContent, vgosDbContent, vgosDbFiles } from '../../../../test/support/vgosdb-writer.js';
import { RAD_PER_MAS } from '../../numerics/units.js';
import { toMjd } from '../../time/epoch.js';
import { readSession, readSessionAt, type ReadSessionOptions } from '../read-session.js';
import { NetcdfFile } from './netcdf.js';

const SESSION = { ...inventedSession(), format: 'vgosdb' as const };
const { count, delayS, ionosphereS } = SESSION.observations;
const FILES = vgosDbFiles(SESSION);
const WRAPPER = '21MAR04XA/21MAR04XA_V004_iIVS_kall.wrp';
const WRAPPER_TEXT = FILES[WRAPPER].toString();
const IONOSPHERE = 'ObsDerived/Cal-SlantPathIonoGroup_bX.nc';

const read = (files: Files, options?: ReadSessionOptions) => readSession(tar(files), options);
const constant = (value: number) => repeated(numeric('double', new Array(count).fill(value)));
const without = <T>(entries: Record<string, T>, pattern: RegExp) =>
  Object.fromEntries(Object.entries(entries).filter(([path]) => !pattern.test(path)));
const readChanged = (added: VgosDbContent, removed = /^$/) =>
  read(vgosDbFiles(SESSION, { ...without(vgosDbContent(SESSION), removed), ...added }));

describe('a vgosDB', () => {
  it.each([
    ['.tgz', gzipSync(tar(FILES))],
    ['.zip', zipSync(FILES)],
    [
      'archive without a top folder',
      tar(Object.fromEntries(Object.entries(FILES).map(([path, bytes]) => [path.slice(10), bytes]))),
    ],
    [
      'wrapper saved on Windows',
      tar({
        ...FILES,
        [WRAPPER]: Buffer.from(`\ufeff${WRAPPER_TEXT.replaceAll('\n', ' \r\n').replaceAll('_Dir', '_dir')}`, 'utf16le'),
      }),
    ],
  ])('is read exactly from a %s', (_, bytes) => {
    expect(readSession(bytes)).toEqual(SESSION);
  });

  it('is read from a folder, or from a wrapper in it', () => {
    const root = mkdtempSync(join(tmpdir(), 'kalvi-vgosdb-'));
    try {
      for (const [path, bytes] of Object.entries(FILES)) {
        mkdirSync(dirname(join(root, path)), { recursive: true });
        writeFileSync(join(root, path), bytes);
      }
      expect(readSessionAt(join(root, SESSION.name))).toEqual(SESSION);
      expect(readSessionAt(join(root, WRAPPER))).toEqual(SESSION);
    } finally {
      rmSync(root, { recursive: true });
    }
  });

  it('needs no cross references', () => {
    expect(readChanged({}, /CrossRef/)).toEqual(SESSION);
  });

  it('opens only the files that it needs', () => {
    const wrapper = WRAPPER_TEXT.replace('Edit.nc', 'Edit.nc\nChannelInfo_bX.nc\nSNR_bX.nc');
    expect(read({ ...FILES, [WRAPPER]: wrapper, '21MAR04XA/ObsEdit/SNR_bX.nc': 'broken' })).toEqual(SESSION);
  });

  it('adds the ambiguities itself where the full delay is not stored', () => {
    expectColumnsClose(readChanged({}, /GroupDelayFull/).observations.delayS, delayS, 1e-17);
  });

  it('takes the quality codes where there are no flags', () => {
    const quality = (codes: string) => ({ QualityCode: numeric('char', Buffer.from(codes.padEnd(count, '9'))) });
    const session = readChanged(
      { 'Observables/QualityCode_bX.nc': quality('0GB5'), 'Observables/QualityCode_bS.nc': quality('9990') },
      /Edit\.nc/,
    );
    expect([...session.observations.flag.subarray(0, 5)]).toEqual([2, 0, 2, 4, 0]);
  });

  it('computes a missing ionosphere from the two bands', () => {
    const sBandS = delayS.map((value, i) => value + ionosphereS[i] * ((8600 / 2300) ** 2 - 1));
    const sBand = {
      'Observables/GroupDelay_bS.nc': { GroupDelaySig: constant(1e-10) },
      'ObsEdit/GroupDelayFull_bS.nc': { GroupDelayFull: numeric('double', sBandS) },
      'ObsDerived/EffFreq_bX.nc': { FreqGroupIono: constant(8600) },
      'ObsDerived/EffFreq_bS.nc': { FreqGroupIono: constant(2300) },
    };
    const session = readChanged(sBand, /IonoGroup/);
    expectColumnsClose(session.observations.ionosphereS, ionosphereS, 1e-18);
    expect(session.observations.ionosphereSigmaS[0]).toBeCloseTo(7.742e-12, 14);
    expect(warningCodes(session)).toEqual(['ionosphere-computed']);
  });

  it('keeps VGOS observations, whose ionosphere is zero and marked missing', () => {
    const zeros = repeated(numeric('double', new Array(2 * count).fill(0), 2));
    const session = readChanged({
      'Observables/DiffTec.nc': { diffTec: constant(3) },
      [IONOSPHERE]: {
        'Cal-SlantPathIonoGroup': zeros,
        'Cal-SlantPathIonoGroupSigma': zeros,
        'Cal-SlantPathIonoGroupDataFlag': constant(-1),
      },
    });
    expect(session).toMatchObject({
      vgos: true,
      warnings: [],
      observations: { flag: SESSION.observations.flag, ionosphereS: new Float64Array(count) },
    });
  });

  it('flags an observation whose ionosphere is marked bad', () => {
    const marks = { 'Cal-SlantPathIonoGroupDataFlag': numeric('short', new Array(count).fill(0).with(1, -2)) };
    expect([
      ...readChanged({ [IONOSPHERE]: { ...vgosDbContent(SESSION)[IONOSPHERE], ...marks } }).observations.flag.subarray(
        0,
        3,
      ),
    ]).toEqual([0, 8, 0]);
  });
});

describe('station files', () => {
  it('expand REPEAT, and take humidity in percent too', () => {
    const perScan = (value: number) =>
      repeated(
        numeric(
          'double',
          SESSION.scans.map(() => value),
        ),
      );
    const { observations: o } = readChanged({
      'NORTH/Met.nc': { TempC: perScan(-999), AtmPres: perScan(987), RelHum: perScan(50) },
    });
    expect([o.temperatureC[6], o.pressureHpa[6], o.relativeHumidity[6]]).toEqual([NaN, 987, 0.5]);
  });

  it('are left out with a warning if their length is wrong', () => {
    const session = readChanged({ 'NORTH/Cal-Cable.nc': { 'Cal-Cable': numeric('double', [1e-12, 2e-12]) } });
    expect([...session.observations.cableS.subarray(0, 2)]).toEqual([NaN, SESSION.observations.cableS[1]]);
    expect(warningCodes(session)).toEqual(['unusable-station-file', 'cable-missing']);
  });

  it('are missed with one warning if the wrapper names them', () => {
    expect(warningCodes(read(without(FILES, /NORTH\/Met/)))).toEqual(['missing-file']);
  });

  it('are matched by their whole stub', () => {
    const session = readChanged(
      {
        'NORTH/Cal-CableCorrections.nc': { 'Cal-Cable': numeric('double', [1, 1, 1, 1]) },
        'NORTH/Cal-Cable_kPcmt.nc': { 'Cal-Cable': numeric('double', [2e-12, 0, 0, 0]) },
      },
      /NORTH\/Cal-Cable/,
    );
    expect(session.observations.cableS[0]).toBe(2e-12);
  });
});

describe('Earth orientation', () => {
  it("comes from Calc's daily table", () => {
    const info = numeric('double', [2_459_277.5, 1, 2]);
    const table = {
      UT1ArrayInfo: info,
      WobArrayInfo: info,
      UT1Values: numeric('double', [37.1, 37.2]),
      WobValues: numeric('double', [1, 2, 3, 4], 2),
    };
    expect(readChanged({ 'Solve/CalcERP.nc': table }).eop).toEqual({
      mjd: Float64Array.of(59_277, 59_278),
      xPoleRad: Float64Array.of(RAD_PER_MAS, 3 * RAD_PER_MAS),
      yPoleRad: Float64Array.of(2 * RAD_PER_MAS, 4 * RAD_PER_MAS),
      ut1MinusTaiS: Float64Array.of(-37.1, -37.2),
    });
  });

  it('comes from the values at the scans where there is no table', () => {
    const epochs = SESSION.scans.map(({ epoch }) => epoch);
    const ut1S = (mjd: number) => -37 - 1e-3 * (mjd - 59_277);
    const { eop } = readChanged({
      'Scan/TimeUTC.nc': timeTags(epochs),
      'Scan/ERPApriori.nc': {
        UT1: numeric('double', epochs.map(toMjd).map(ut1S)),
        PolarMotion: numeric(
          'double',
          epochs.flatMap(() => [1e-6, 2e-6]),
          2,
        ),
      },
    });
    expectColumnsClose(eop!.ut1MinusTaiS, eop!.mjd.map(ut1S), 1e-9);
    expect([eop!.mjd[0], eop!.mjd.at(-1), eop!.yPoleRad[0]]).toEqual([59_274, 59_281, 2e-6]);
  });
});

describe('the choice of wrapper', () => {
  const unresolved = WRAPPER_TEXT.replace(/^(GroupDelayFull|NumGroupAmbig).*$/gm, '');
  /** Each wrapper gives the session its own code, which shows the one that was read. */
  const wrappers = (...labels: string[]) => ({
    ...without(FILES, /wrp$/),
    '21MAR04XA/21MAR04XA_V009_iNEW_kall.wrp': unresolved,
    ...Object.fromEntries(
      labels.map((label) => [`21MAR04XA/21MAR04XA_${label}.wrp`, WRAPPER_TEXT.replace('T9001', label)]),
    ),
  });
  const version4 = ['V004_iBKG_kall', 'V004_iIVS_kngs', 'V004_iIVS_kall', 'V004_iGSFC_kall'];

  it.each([
    [version4, {}, 'V004_iIVS_kall'],
    [[...version4, 'V005_iXYZ_kall'], {}, 'V005_iXYZ_kall'],
    [[...version4, 'V005_iBKG_kall'], { institution: 'bkg' }, 'V005_iBKG_kall'],
    [version4, { wrapper: 'V004_iGSFC' }, 'V004_iGSFC_kall'],
    [version4, { wrapper: '21MAR04XA_V004_iIVS_kngs.wrp' }, 'V004_iIVS_kngs'],
  ])('among %j with %j is %s', (labels, options, chosen) => {
    expect(read(wrappers(...labels), options).code).toBe(chosen.toUpperCase());
  });

  it('lists the wrappers when an option matches none', () => {
    const error = refusal(() => read(wrappers(...version4), { institution: 'USNO' }));
    expect(error).toMatchObject({
      position: { field: 'input.institution' },
      message: expect.stringContaining('V004_iBKG'),
    });
  });

  it('never falls on unresolved ambiguities without saying so', () => {
    expect(refusal(() => read(wrappers())).code).toBe('unresolved-ambiguities');
    expect(refusal(() => read(wrappers(...version4), { wrapper: 'V009' })).code).toBe('unresolved-ambiguities');
  });
});

describe('a faulty vgosDB', () => {
  const delays = '21MAR04XA/ObsEdit/GroupDelayFull_bX.nc';

  it.each([
    ['has only S band', { ...FILES, [WRAPPER]: WRAPPER_TEXT.replaceAll('_bX', '_bS') }, 's-band-twin', 'S-band twin'],
    ['has no wrapper', without(FILES, /wrp$/), 'not-a-session', '*.wrp'],
    ['is two databases', { ...FILES, 'other/x.wrp': '' }, 'several-sessions', '2 vgosDBs'],
    ['lacks a needed file', without(FILES, /Baseline/), 'incomplete-vgosdb', 'Observables/Baseline.nc'],
    [
      'has a cut wrapper',
      { ...FILES, [WRAPPER]: WRAPPER_TEXT.slice(0, WRAPPER_TEXT.indexOf('Edit.nc')) },
      'truncated-file',
      'line',
    ],
    [
      'points outside itself',
      { ...FILES, [WRAPPER]: WRAPPER_TEXT.replace('Dir Apriori', 'Dir ../Apriori') },
      'unsafe-path',
      'line 6',
    ],
    [
      'points to an absolute path',
      { ...FILES, [WRAPPER]: WRAPPER_TEXT.replace('Dir Apriori', 'Dir /data') },
      'unsafe-path',
      'absolute',
    ],
    ['has a cut file', { ...FILES, [delays]: FILES[delays].subarray(0, -8) }, 'truncated-file', 'GroupDelayFull_bX.nc'],
    [
      'has too few delays',
      { ...FILES, [delays]: writeNetcdf({ GroupDelayFull: numeric('double', [1]) }) },
      'invalid-vgosdb',
      'Expected 12 values',
    ],
    ['is netCDF-4', { ...FILES, [delays]: Buffer.from('\x89HDF\r\n', 'latin1') }, 'invalid-vgosdb', 'nccopy'],
  ])('%s', (_, files, code, words) => {
    expect(refusal(() => read(files))).toMatchObject({ code, message: expect.stringContaining(words) });
  });
});

describe('NetcdfFile', () => {
  const open = (variable) => new NetcdfFile('a.nc', writeNetcdf({ A: variable }));

  it('tiles the whole stored block, and returns no padding', () => {
    expect([...open({ type: 'short', shape: [3], values: [1, -2, 3], repeat: 2 }).numbers('a')]).toEqual([
      1, -2, 3, 1, -2, 3,
    ]);
  });

  it('refuses a REPEAT that would fill the memory', () => {
    expect(refusal(() => open({ type: 'short', shape: [1], values: [1], repeat: 2e9 }).numbers('A')).message).toContain(
      'limit',
    );
  });
});
