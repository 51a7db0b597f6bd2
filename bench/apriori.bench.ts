// What the a priori products cost a process: loading a folder, the first session, and each further one.
import { readFileSync } from 'node:fs';
import { loadProductFolder } from '../src/vlbi/apriori/product-folder.js';
import { resolveApriori } from '../src/vlbi/apriori/resolve.js';
import { readSession } from '../src/vlbi/formats/read-session.js';
import { benchData, cpuSeconds, machine, printTable } from './report.js';

const REPEATS = 50;
const session = readSession(readFileSync(benchData('sessions', 'ngs', '2019', '190114.ngs.gz')));

const started = cpuSeconds();
const products = loadProductFolder(benchData('apriori'));
const loaded = cpuSeconds();
resolveApriori(session, products);
const resolved = cpuSeconds();
for (let repeat = 0; repeat < REPEATS; repeat++) resolveApriori(session, products);

const steps = {
  [`Reading and recognising ${products.products.length} files`]: loaded - started,
  'The first session, parsing included': resolved - loaded,
  'Each further session': (cpuSeconds() - resolved) / REPEATS,
};
console.log(machine());
printTable(
  ['Step', 'CPU ms'],
  Object.entries(steps).map(([step, seconds]) => [step, (1000 * seconds).toFixed(1)]),
);
