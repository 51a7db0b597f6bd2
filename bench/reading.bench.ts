// CPU time to read a session from its packed bytes: the first time in the process, and once the code is warm.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { readSession } from '../src/vlbi/formats/read-session.js';
import { median } from '../src/vlbi/numerics/statistics.js';
import { benchData, cpuSeconds, machine, printTable } from './report.js';

const FILES = ['ngs/2019/190408.ngs.gz', 'vgosdb/14MAY06XA.tgz', 'vgosdb/20DEC22VG.tgz'];
const RUNS = 6;

const rows = FILES.map((path) => {
  const bytes = readFileSync(benchData('sessions', path));
  let count = 0;
  const [first, ...later] = Array.from({ length: RUNS }, () => {
    const start = cpuSeconds();
    count = readSession(bytes).observations.count;
    return cpuSeconds() - start;
  });
  return [basename(path), (bytes.length / 1e6).toFixed(1), count, first.toFixed(2), median(later).toFixed(2)];
});

console.log(machine());
printTable(['file', 'MB', 'observations', 'first read, CPU s', 'later reads, CPU s'], rows);
