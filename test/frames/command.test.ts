import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, it } from '@jest/globals';
import { isoToMjd, positionOf } from '../../src/vlbi/data/frame-motion.js';
import { distance } from '../../src/vlbi/numerics/vector3.js';
import { KALVI } from '../support/processes.js';
import { sessionSinex } from './synthetic-sinex.js';
import { globalSites, observe, positionsCsv, referenceSsc, truePositionM } from './synthetic.js';

const folder = mkdtempSync(join(tmpdir(), 'kalvi-frame-'));
afterAll(() => rmSync(folder, { recursive: true }));

const sites = globalSites(5);
const write = (name, content) => (writeFileSync(join(folder, name), content), name);
const read = (name) => readFileSync(join(folder, name), 'utf8');
const kalviFrame = (...args) =>
  spawnSync(process.execPath, [KALVI, 'frame', ...args], { cwd: folder, encoding: 'utf8' });

describe('kalvi frame', () => {
  it('needs no options for a few months of one station', () => {
    const sessions = observe(sites.slice(0, 1), { sessions: 30, years: 0.5 });
    expect(kalviFrame(write('one.csv', positionsCsv(sessions)), '--out', 'one').status).toBe(0);
    const [header, ...rows] = read('one/series.csv').trim().split('\n');
    expect([header, rows.length]).toEqual(['station,epoch,x_m,y_m,z_m', 30]);
    const [, epoch, ...positionM] = rows[7].split(',');
    expect(distance(positionM.map(Number), truePositionM(sites[0], isoToMjd(epoch)))).toBeLessThan(2e-6);
  });

  it('builds the frame from the good SINEX files, and fails for the bad one', () => {
    const sessions = observe(sites, { sessions: 6, years: 2 });
    const files = sessions.map((session, i) => write(`${i}.snx.gz`, gzipSync(sessionSinex(session, sites))));
    const cut = write('cut.snx', sessionSinex(sessions[0], sites).slice(0, 3000));
    mkdirSync(join(folder, 'products'));
    write('products/truth.ssc', referenceSsc(sites));
    const run = kalviFrame(cut, ...files, '--apriori', 'products', '--out', 'many', '--json');
    expect([run.status, JSON.parse(run.stdout)]).toMatchObject([1, { sessions: 6, failures: [{ file: 'cut.snx' }] }]);
    const { stations, alignment } = JSON.parse(read('many/frame.json'));
    expect(alignment.residuals).toHaveLength(5);
    sites.forEach((site, i) => {
      expect(distance(positionOf(stations[i]), truePositionM(site, isoToMjd(stations[i].epoch)))).toBeLessThan(1e-5);
    });
  });
});
