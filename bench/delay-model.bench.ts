// The delay model against Calc and VieVS, and its CPU time.
import { readdirSync, readFileSync } from 'node:fs';
import { loadProductFolder } from '../src/vlbi/apriori/product-folder.js';
import { linearise } from '../src/vlbi/delay/linearise.js';
import { modelOptionsSchema } from '../src/vlbi/delay/model-options.js';
import { readSessionAt } from '../src/vlbi/formats/read-session.js';
import { median } from '../src/vlbi/numerics/statistics.js';
import { compareWithCalc } from '../test/delay/calc-comparison.js';
import { oneScan } from '../test/delay/small-session.js';
import { compareWithVievs } from '../test/delay/vievs-comparison.js';
import { benchData, cpuSeconds, machine, printTable } from './report.js';

const products = loadProductFolder(benchData('apriori'));
const cont14 = readSessionAt(benchData('sessions', 'vgosdb', '14MAY06XA.tgz'));
const filesIn = (...parts) => readdirSync(benchData(...parts)).map((file) => benchData(...parts, file));

function printSpreads(title, spreads, digits) {
  const rows = Object.entries(spreads).map(([name, { rms, max }]) => [name, rms.toFixed(digits), max.toFixed(digits)]);
  printTable([title, 'RMS, ps', 'largest, ps'], rows);
}

function printSpeed() {
  const options = modelOptionsSchema.parse({});
  function cpuMs(session) {
    const start = cpuSeconds();
    linearise(session, products, options);
    return 1000 * (cpuSeconds() - start);
  }
  const timings = {
    '14MAY06XA, first call: products parsed, code compiled': [cpuMs(cont14)],
    'a session of 2019': filesIn('sessions', 'ngs', '2019').map((file) => cpuMs(readSessionAt(file))),
    '14MAY06XA again': [1, 2, 3].map(() => cpuMs(cont14)),
    'one scan of 14MAY06XA': Array.from({ length: 300 }, (_, scan) => cpuMs(oneScan(cont14, scan))),
  };
  printTable(
    ['linearise', 'CPU, ms (median)'],
    Object.entries(timings).map(([name, values]) => [name, median(values).toFixed(1)]),
  );
}

function printCalc() {
  const all = filesIn('sessions', 'vgosdb').map((file) => compareWithCalc(readFileSync(file), products));
  printTable(
    ['against Calc', 'observations', 'mounts', 'RMS, ps', 'largest, ps', 'solid tide RMS, ps'],
    all.map(({ session, termsPs: { whole, solidTide } }) => [
      session.name,
      session.observations.count,
      [...new Set(session.stations.map(({ mount }) => mount))].sort().join(', '),
      ...[whole.rms, whole.max, solidTide.rms].map((value) => value.toFixed(2)),
    ]),
  );
  const { termsPs, partialErrors } = all.find(({ session }) => session.name === cont14.name);
  printSpreads('term in 14MAY06XA', termsPs, 3);
  printTable(
    ['partial in 14MAY06XA', 'largest difference / largest value'],
    Object.entries(partialErrors).map(([name, error]) => [name, error.toExponential(0)]),
  );
}

function printVievs() {
  const computed = readFileSync(benchData('expected', 'vievs', '14MAY06XA.computed.csv.gz'));
  const { stepsPs, termsPs } = compareWithVievs(cont14, products, computed);
  printSpreads('against VieVS, step by step', stepsPs, 1);
  printSpreads('term after the last step', termsPs, 3);
}

console.log(machine());
printSpeed();
printCalc();
printVievs();
