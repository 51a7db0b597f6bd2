// `npm run bench -- stack-2019 [FOLDER]`: the stack of the sessions of 2019 against the a priori ITRF2020.
// FOLDER holds what `kalvi solve` wrote for them; without it they are solved here.
import { readFileSync } from 'node:fs';
import { filesIn } from '../src/cli/stack/sinex-files.js';
import { solveSession } from '../src/vlbi/analysis/solve-session.js';
import { importSinex } from '../src/vlbi/combination/import-sinex.js';
import { stackEquations } from '../src/vlbi/combination/stack/stack.js';
import { compareFrames } from '../src/vlbi/frames/compare-frames.js';
import { viewOfFrame, viewOfProducts } from '../src/vlbi/frames/frame-view.js';
import { realProducts, realSession, realSessionPaths } from './real-sessions.js';
import { printTable } from './report.js';

const [solved] = process.argv.slice(2);
const products = realProducts();
const sessions = solved
  ? filesIn(solved).map((fileName) => importSinex(readFileSync(fileName), { fileName }).equations)
  : realSessionPaths('ngs/2019').map((path) => solveSession(realSession(path), products, {}).normalEquations);

const variants = { 'with a priori products': products, 'from the files alone': undefined };
for (const [title, given] of Object.entries(variants)) {
  const frame = stackEquations(sessions, given);
  const { values, sigmas, wrms, residuals, leftOut, epoch } = compareFrames(
    viewOfProducts(products)!,
    viewOfFrame(frame),
    { parameters: 7, epoch: frame.epoch },
  );
  const names = Object.keys(values) as (keyof typeof values)[];
  const digits = (name: string): number => (name.endsWith('Mas') ? 3 : 2);
  console.log(`From ITRF2020 to the stack ${title}, at ${epoch}`);
  console.log(
    `${frame.sessions} sessions, ${frame.stations.length} stations, χ² per degree of freedom ${frame.chi2PerDof?.toFixed(3)}`,
  );
  printTable(names, [
    names.map((name) => `${values[name].toFixed(digits(name))} ± ${sigmas[name].toFixed(digits(name))}`),
  ]);
  console.log(
    `WRMS over ${residuals.length} stations in up, east and north: ${Object.values(wrms)
      .map((mm) => mm.toFixed(1))
      .join(', ')} mm`,
  );
  console.log(`Left out: ${leftOut.map(({ station, reason }) => `${station} (${reason})`).join(', ') || 'none'}`);
  for (const { message } of frame.warnings) console.log(`Warning: ${message}`);
  console.log();
}
