import { statSync } from 'node:fs';
import { join } from 'node:path';
import { inFile } from '../../vlbi/formats/in-file.js';
import { readJson } from '../../vlbi/formats/json.js';
import { writeNgs } from '../../vlbi/formats/ngs/write-ngs.js';
import { readSessionAt } from '../../vlbi/formats/read-session.js';
import { decodeText } from '../../vlbi/formats/text.js';
import { type ObservingPlan, planOfScheduleJson } from '../../vlbi/simulation/observing-plan.js';
import { simulateSession } from '../../vlbi/simulation/simulate.js';
import { onPath } from '../offline/file-errors.js';
import type { OfflineFlags } from '../offline/flags.js';
import { readInputFile, readOptionsFlag } from '../offline/inputs.js';
import { jsonText, printJson, printLine, printWarnings, writeOutputs } from '../offline/output.js';
import { loadProducts } from '../offline/products.js';
import { withProgress } from './with-progress.js';

export interface SimulateFlags extends OfflineFlags {
  schedule?: string;
}

const SNIFFED_BYTES = 1024;

function readPlan(path: string): ObservingPlan {
  const bytes = onPath(path, () => statSync(path)).isDirectory() ? undefined : readInputFile(path);
  const isJson = bytes && /^\s*[{[]/.test(decodeText(bytes.subarray(0, SNIFFED_BYTES)));
  return isJson ? inFile(path, () => planOfScheduleJson(readJson(bytes))) : readSessionAt(path);
}

export function runSimulate(flags: SimulateFlags): void {
  const options = readOptionsFlag(flags.options);
  const products = loadProducts(flags.apriori);
  const plan = flags.schedule === undefined ? undefined : readPlan(flags.schedule);
  const { session, truth } = withProgress((onProgress) => simulateSession(products, options, { plan, onProgress }));
  const files = { 'session.ngs': writeNgs(session), 'truth.json': jsonText(truth) };
  writeOutputs(flags.out, files);

  const paths = Object.keys(files).map((name) => join(flags.out, name));
  if (flags.json) return printJson({ session: truth.session, files: paths, warnings: truth.warnings });
  printWarnings(truth.warnings);
  const { name, observations } = truth.session;
  printLine(`${name}: ${observations} simulated observations by ${session.stations.length} stations`);
  printLine(`Wrote ${paths.join(' and ')}`);
}
