// Runs the code blocks of the README and the scripts page as they stand, but for the address and the key.
import { execFile, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { ProductSet, readSinex, simulateSession } from '../../src/vlbi/index.js';
import { QUICK_SIMULATION } from '../../src/vlbi/simulation/simulation-options.js';
import { tar } from '../support/archive-writers.js';
import { linkPackage } from '../support/installed-package.js';
import { codeBlocks } from '../support/markdown.js';
import { environmentWith, eventually, KALVI, type Started, startProcess } from '../support/processes.js';
import { dataPath } from '../support/real-data.js';
import { vgosDbFiles } from '../support/vgosdb-writer.js';

const missing = ['bash', 'curl', 'jq', 'python3', 'sha256sum'].filter((tool) => spawnSync(tool, ['--version']).error);
const title = `the examples of the manual${missing.length > 0 ? ` (not installed: ${missing})` : ''}`;
if (missing.length > 0) process.stderr.write(`Skipped ${title}.\n`);

(missing.length > 0 ? describe.skip : describe)(title, () => {
  const [commands, ...readme] = codeBlocks('README.md');
  let dir: string;
  let server: Started;
  let settings: Record<string, string>;

  function provideData() {
    if (process.env.KALVI_TEST_DATA) {
      cpSync(dataPath('sessions/vgosdb/19JAN02XA.tgz'), join(dir, '19JAN02XA.tgz'));
      return cpSync(dataPath('apriori'), join(dir, 'products'), { recursive: true });
    }
    const { session } = simulateSession(new ProductSet(), { ...QUICK_SIMULATION, name: '19JAN02XA' });
    writeFileSync(join(dir, '19JAN02XA.tgz'), gzipSync(tar(vgosDbFiles(session))));
    mkdirSync(join(dir, 'products'));
  }

  /** The first line of the README's first block, with the address and the key read from what it prints. */
  async function start() {
    const env = environmentWith({ KALVI_PORT: '0', KALVI_DATA_DIR: join(dir, 'data') });
    const script = `exec ${commands.code.split('\n')[0].replace(/#.*/, '')} > >(tee '${join(dir, 'start.log')}')`;
    server = await startProcess('bash', ['-c', script], /^Admin key/, { env, detached: true });
    const address = await eventually(() => /listening at (\S+)/.exec(read('start.log')));
    return { KALVI_URL: address[1], KALVI_KEY: server.readyLine.split(' ').at(-1)! };
  }

  const read = (name: string) => readFileSync(join(dir, name), 'utf8');

  async function run(blocks: typeof readme): Promise<string> {
    const files = blocks.filter(({ language }) => language !== 'sh');
    for (const { fileName, code } of files) writeFileSync(join(dir, fileName!), code);
    const script = blocks
      .flatMap(({ language, code }) => (language === 'sh' ? code : []))
      .join('')
      .replace(/^export KALVI_URL=\S+ KALVI_KEY=\S+$/m, '');
    const PATH = join(dir, 'node_modules/.bin') + delimiter + process.env.PATH;
    // Offline, npx cannot go to a registry for a package of the same name.
    const env = environmentWith({ ...settings, PATH, npm_config_offline: 'true', no_proxy: '127.0.0.1' });
    return (await promisify(execFile)('bash', ['-euo', 'pipefail', '-c', script], { cwd: dir, env })).stdout;
  }

  beforeAll(async () => {
    dir = mkdtempSync(join(tmpdir(), 'kalvi-manual-'));
    linkPackage(dir, 'kalvi', '.');
    linkPackage(dir, '.bin/kalvi', KALVI);
    provideData();
    settings = await start();
  });

  afterAll(async () => {
    // To the whole group, as Ctrl-C does.
    const closed = once(server.child, 'close');
    process.kill(-server.child.pid!, 'SIGINT');
    await closed;
    rmSync(dir, { recursive: true });
  });

  it('the README starts the service, and solves a session by curl and by command', async () => {
    expect(commands.code).toMatch(/^npm start .*\nnpm test .*\n$/);
    const output = await run(readme);
    expect(output).toMatch(/"wrmsPs": \d[^]*"ut1MinusUtcMs": -?\d/);
    expect(output.match(/^\S+: WRMS \d/gm)).toHaveLength(2);
    expect(readSinex(Buffer.from(read('19JAN02XA.snx'))).sessionName).toBe('19JAN02XA');
  });

  it('the scripts page works by curl, Python, GraphQL, the client commands and the library', async () => {
    const output = await run(codeBlocks('docs/scripts.md'));
    expect(output).toContain('"solvable": true');
    expect(output).toMatch(/^data: .*"status":"successful"/m);
    expect(output).toMatch(/^true\nepoch,.*\n20\d\d-/m);
    expect(output).toMatch(/^\w+ +up +-?\d+\.\d \+\/- \d+\.\d mm$/m);
    expect(output).toMatch(/"estimator": "least-squares",[^]*"fileName": "19JAN02XA_/);
    expect(output).toMatch(/^19JAN02XA_\w+\.snx: OK$/m);
    expect(output).toMatch(/^\w+: ZWD up to \d+ mm$/m);
    expect(read('observations.csv')).toMatch(/^epoch,station1/);
    expect(JSON.parse(read('latest/solution.json')).estimator).toBe('kalman');
    expect(read('library.snx')).toMatch(/^%=SNX/);
  });
});
