// `npm run bench -- stack [STATIONS PER SESSION] [SESSIONS…]`: time and memory of a global solution over 100 stations.
import { openEquations, openOutline, packEquations } from '../src/normal-equations/stored-equations.js';
import { importSinex, outlineSinex } from '../src/vlbi/combination/import-sinex.js';
import { Stack } from '../src/vlbi/combination/stack/stack.js';
import { velocityOf } from '../src/vlbi/data/frame-motion.js';
import type { NormalEquations } from '../src/vlbi/data/normal-equations.js';
import { readSinex, writeSinex } from '../src/vlbi/formats/sinex/index.js';
import { innerProduct, multiplyVector } from '../src/vlbi/numerics/matrix.js';
import { median } from '../src/vlbi/numerics/statistics.js';
import { addSeconds } from '../src/vlbi/time/epoch.js';
import { syntheticEquations, syntheticStations } from '../test/support/synthetic-equations.js';
import { cpuSeconds, machine, peakMemoryMb, printTable } from './report.js';

const [perSession = 100, ...given] = process.argv.slice(2).map(Number);
const counts = given.length > 0 ? given : [1000, 2000, 4000];
const SPAN_DAYS = 30 * 365;
const NETWORKS = 20;
/** Only this station moves, so the stack's answer can be checked. */
const MOVING = { name: 'SITE50', metresPerYear: 0.02 };

const stations = syntheticStations(100);
const networks = Array.from({ length: NETWORKS }, (_, seed) => {
  const members = Array.from({ length: perSession }, (_, k) => stations[(5 * seed + 37 * k) % stations.length]);
  return syntheticEquations({ stations: members, seed, noiseM: 0, observations: 30 * perSession });
});

function sessionOf(index: number, count: number): NormalEquations {
  const network = networks[index % NETWORKS];
  const days = Math.round((index / count - 0.5) * SPAN_DAYS);
  const later = (epoch: NormalEquations['start']) => addSeconds(epoch, 86_400 * days);
  const truth = network.parameters.map(({ type, owner }) =>
    type === 'STAX' && owner === MOVING.name ? (MOVING.metresPerYear * days) / 365.25 : 0,
  );
  const vector = multiplyVector(network.matrix, truth);
  return {
    ...network,
    sessionName: `session-${index}`,
    start: later(network.start),
    end: later(network.end),
    parameters: network.parameters.map((parameter) => ({ ...parameter, epoch: later(parameter.epoch) })),
    vector,
    weightedSquareSum: innerProduct(truth, vector),
  };
}

/** Decodes the stored form, as the job does. Making the sessions is not timed. */
function run(count: number): (string | number)[] {
  const spent = { cpuS: 0, wallS: 0 };
  const timed = <T>(work: () => T): T => {
    const [cpuS, wallMs] = [cpuSeconds(), performance.now()];
    const result = work();
    spent.cpuS += cpuSeconds() - cpuS;
    spent.wallS += (performance.now() - wallMs) / 1000;
    return result;
  };
  const stack = new Stack(undefined, { datum: { stations: stations.slice(0, 40).map(({ name }) => name) } });
  for (let index = 0; index < count; index++) {
    const { outline } = packEquations(sessionOf(index, count));
    timed(() => stack.list(openOutline(outline)));
  }
  for (let index = 0; index < count; index++) {
    const packed = packEquations(sessionOf(index, count));
    timed(() => stack.add(openEquations(packed).equations));
  }
  const frame = timed(() => stack.solve());
  const [vx] = velocityOf(frame.stations.find(({ name }) => name === MOVING.name)!.segments[0]);
  if (Math.abs(vx - MOVING.metresPerYear) > 1e-7) throw new Error(`The stack found a velocity of ${vx} m/y.`);
  const { cpuS, wallS } = spent;
  return [
    count,
    perSession,
    frame.statistics.globalParameters,
    wallS.toFixed(1),
    cpuS.toFixed(1),
    ((1000 * cpuS) / count).toFixed(1),
    peakMemoryMb().toFixed(0),
  ];
}

/** What `kalvi stack` spends on a file before the stack gets it: it reads the outline first, and later all. */
function sinexReadingMs(): number {
  const bytes = Buffer.from(writeSinex(networks[0]));
  const times = Array.from({ length: 60 }, () => {
    const cpuS = cpuSeconds();
    outlineSinex(readSinex(bytes));
    importSinex(bytes);
    return 1000 * (cpuSeconds() - cpuS);
  });
  return median(times);
}

console.log(machine());
printTable(
  ['Sessions', 'Stations in each', 'Global parameters', 'Wall, s', 'CPU, s', 'CPU a session, ms', 'Peak memory, MB'],
  counts.map(run),
);
console.log(`Reading a session from SINEX adds ${sinexReadingMs().toFixed(1)} ms of CPU.`);
