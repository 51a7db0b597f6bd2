import { join } from 'node:path';
import { writeNgs } from '../../vlbi/formats/ngs/write-ngs.js';
import { makeSchedule } from '../../vlbi/simulation/scheduling/make-schedule.js';
import type { ScheduleStatistics } from '../../vlbi/simulation/scheduling/schedule.js';
import { noiseFreeSession } from '../../vlbi/simulation/simulate.js';
import type { OfflineFlags } from '../offline/flags.js';
import { readOptionsFlag } from '../offline/inputs.js';
import { jsonText, printJson, printLine, printWarnings, writeOutputs } from '../offline/output.js';
import { loadProducts } from '../offline/products.js';
import { withProgress } from './with-progress.js';

const percent = (fraction: number): string => `${Math.round(100 * fraction)} %`;

function printStatistics({ scans, observations, sources, stations }: ScheduleStatistics): void {
  const printRow = (name: string, ...cells: (string | number)[]): void =>
    printLine(name.padEnd(8) + cells.map((cell) => String(cell).padStart(14)).join(''));
  printLine(`${scans} scans of ${sources.length} sources, ${observations} observations`);
  printRow('station', 'scans', 'observations', 'sky coverage', 'observing', 'slewing');
  for (const station of stations) {
    const fractions = [station.skyCoverage, station.observingFraction, station.slewingFraction];
    printRow(station.name, station.scans, station.observations, ...fractions.map(percent));
  }
}

export function runSchedule(flags: OfflineFlags): void {
  const options = readOptionsFlag(flags.options);
  const products = loadProducts(flags.apriori);
  const schedule = withProgress((onProgress) => makeSchedule(products, options, { onProgress }));
  const { statistics, warnings } = schedule;
  const files = {
    'schedule.json': jsonText(schedule),
    'schedule.ngs': writeNgs(noiseFreeSession(products, schedule)),
    'statistics.json': jsonText(statistics),
  };
  writeOutputs(flags.out, files);

  const paths = Object.keys(files).map((name) => join(flags.out, name));
  if (flags.json) return printJson({ statistics, files: paths, warnings });
  printWarnings(warnings);
  printStatistics(statistics);
  printLine(`Wrote ${paths.join(', ')}`);
}
