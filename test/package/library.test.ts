import { expect, it } from '@jest/globals';
import * as library from '../../src/vlbi/index.js';
import { proseOf } from '../support/markdown.js';
import { run } from './trial.js';

const HOOKS = `
  import { writeSync } from 'node:fs';
  export const load = (url, context, next) => (writeSync(1, url + '\\n'), next(url, context));`;

it('loads only the science: no Nest, database, queue or network', async () => {
  const program = `
    import { register } from 'node:module';
    register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(HOOKS)}`)});
    await import('kalvi');`;
  const loaded = (await run('.', process.execPath, '--input-type=module', '--eval', program)).trim().split('\n');
  const own = loaded.filter((url) => url.startsWith('file:') && !url.includes('/node_modules/'));
  expect(own).toContainEqual(expect.stringContaining('/dist/vlbi/analysis/solve-session.js'));
  expect(own.filter((url) => !url.includes('/dist/vlbi/'))).toEqual([]);
  const infrastructure =
    /node_modules\/(@nestjs|@apollo|typeorm|bullmq|ioredis|pg|express|graphql)\/|^node:(net|https?)$/;
  expect(loaded.filter((url) => infrastructure.test(url))).toEqual([]);
});

it('exports what the manual lists, and nothing else', () => {
  const table = proseOf('docs/scripts.md').split('| For | Exports |')[1];
  const listed = [...table.matchAll(/`(\w+)`/g)].map(([, name]) => name);
  expect(Object.keys(library).sort()).toEqual(listed.sort());
});

it('builds a frame from solutions, and finds no transformation between it and itself', () => {
  const products = new library.ProductSet();
  const days = library.simulateCampaign(products, { stationCount: 5, sourceCount: 40, scanIntervalS: 900 }, 3);
  const positions = days
    .map(({ session }) => library.writeSinex(library.solveSession(session, products).normalEquations))
    .flatMap((sinex) => library.readPositions(Buffer.from(sinex)));
  const stages: string[] = [];
  const onProgress = (_fraction: number, stage: string) => stages.push(stage);
  const { frame } = library.filterFrame(positions, products, undefined, { onProgress });
  expect([frame.sessions, frame.stations.length, stages.length > 0]).toEqual([3, 5, true]);
  expect(library.compareFrames(frame, frame).values.txMm).toBeCloseTo(0, 6);
});
