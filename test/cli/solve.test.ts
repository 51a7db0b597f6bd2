import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { ProductSet } from '../../src/vlbi/apriori/product-set.js';
import { writeNgs } from '../../src/vlbi/formats/ngs/write-ngs.js';
import { simulateSession } from '../../src/vlbi/simulation/simulate.js';
import { QUICK_SIMULATION } from '../../src/vlbi/simulation/simulation-options.js';
import { KALVI } from '../support/processes.js';
import { vgosDbFiles } from '../support/vgosdb-writer.js';

const root = mkdtempSync(join(tmpdir(), 'kalvi-solve-'));
const { session } = simulateSession(new ProductSet(), { ...QUICK_SIMULATION, scanIntervalS: 1200, name: 'FIRST' });

function solve(...args: string[]) {
  return spawnSync(process.execPath, [KALVI, 'solve', ...args], { cwd: root, encoding: 'utf8' });
}

const text = (path: string) => readFileSync(join(root, path), 'utf8');
const solution = (folder: string) => JSON.parse(text(`${folder}/solution.json`));

beforeAll(() => {
  const ngs = writeNgs(session);
  const files = {
    'first.ngs': ngs,
    'again.gz': gzipSync(ngs),
    'cut.ngs': ngs.slice(0, -30),
    'first.opt': `CLOCK REFERENCE:\r\n${session.stations[3].name}\r\n`,
    'bad.opt': 'CLOCK BREAKS: 1\nNOWHEN',
    'options.json': Buffer.from('\ufeff{"editing": {"noise": {"enabled": false}}}\r\n', 'utf16le'),
    ...vgosDbFiles({ ...session, name: 'SECOND' }),
  };
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  }
});

afterAll(() => rmSync(root, { recursive: true }));

describe('kalvi solve on several files', () => {
  const files = ['first.ngs', 'cut.ngs', 'SECOND', 'absent.ngs', 'again.gz'];
  let run: ReturnType<typeof solve>;
  beforeAll(() => void (run = solve(...files, '--out', 'many', '--jobs', '2', '--json')));

  it('goes on after a bad file, names it, and exits with 1', () => {
    expect(run.status).toBe(1);
    expect(JSON.parse(run.stdout).results).toMatchObject([
      { file: 'first.ngs', status: 'solved', session: 'FIRST' },
      { status: 'failed', error: { code: 'truncated-file', line: text('cut.ngs').split('\n').length } },
      { status: 'solved', session: 'SECOND' },
      { status: 'failed', error: { code: 'file-access' } },
      { status: 'solved', folder: join('many', 'FIRST.2') },
    ]);
    expect(run.stderr).toMatch(/cut\.ngs, line \d+: The file is truncated/);
  });

  it('keeps two inputs of one name apart, and says so', () => {
    expect(readdirSync(join(root, 'many')).sort()).toEqual(['FIRST', 'FIRST.2', 'SECOND']);
    expect(run.stderr).toContain('again.gz is FIRST too');
  });

  it('writes every product', () => {
    expect(readdirSync(join(root, 'many/FIRST')).sort()).toEqual([
      'observations.csv',
      'residuals.csv',
      'series.csv',
      'solution.json',
      'solution.snx',
    ]);
    const { statistics } = solution('many/FIRST');
    const rows = text('many/FIRST/observations.csv').trimEnd().split('\n').slice(1);
    expect([rows.length, rows.filter((row) => row.includes(',true,')).length]).toEqual([
      session.observations.count,
      statistics.observationsUsed,
    ]);
    expect(text('many/FIRST/solution.snx')).toMatch(/^%=SNX 2\.02[^]*%ENDSNX\s*$/);
  });

  it('gives in threads what it gives for one file alone', () => {
    const alone = solve('first.ngs', '--out', 'alone');
    expect([alone.status, alone.stdout]).toEqual([0, expect.stringMatching(/^FIRST: WRMS \d/)]);
    expect(solution('alone/FIRST')).toEqual(solution('many/FIRST'));
  });
});

describe('the options of kalvi solve', () => {
  it('come from a JSON file and an OPT file together', () => {
    expect(solve('first.ngs', '--out', 'opt', '--options', 'options.json', '--opt', 'first.opt').status).toBe(0);
    expect(solution('opt/FIRST')).toMatchObject({
      referenceClock: session.stations[3].name,
      options: { editing: { noise: { enabled: false } } },
    });
  });

  it('make a dry run that writes nothing', () => {
    const { status, stdout } = solve('first.ngs', '--out', 'dry', '--options', '{"validateOnly": true}');
    expect([status, existsSync(join(root, 'dry'))]).toEqual([0, false]);
    expect(JSON.parse(stdout)).toMatchObject({ solvable: true, observationsTotal: session.observations.count });
  });

  it.each([
    [['--options', '{"estimater": 1}'], 'estimater: There is no such option'],
    [['--options', '{"seed": 1,}'], '--options, line 1: The JSON is invalid at column 12'],
    [['--options', '{"input": {"wrapper": "V009"}}'], 'input.wrapper: No wrapper matches'],
    [['--opt', 'bad.opt'], 'bad.opt, line 2'],
    [['--apriori', 'nowhere'], 'nowhere: The folder of a priori products cannot be read'],
  ])('%j are refused in one line', (args, words) => {
    const { status, stderr } = solve('SECOND', '--out', 'refused', ...args);
    expect([status, stderr.trimEnd().split('\n')]).toEqual([1, [expect.stringContaining(words)]]);
  });
});
