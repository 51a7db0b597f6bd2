// `npm run bench -- simulation [speed] [schedules] [like-for-like] [noise] [monte-carlo] [monte-carlo-vgos]`
// By default all but the last.
import { readdirSync, readFileSync } from 'node:fs';
import { loadProductFolder } from '../src/vlbi/apriori/product-folder.js';
import { parseProduct, ProductSet } from '../src/vlbi/apriori/product-set.js';
import { resolveApriori } from '../src/vlbi/apriori/resolve.js';
import { unpack } from '../src/vlbi/formats/containers/index.js';
import { readSessionAt } from '../src/vlbi/formats/read-session.js';
import { openVgosDb } from '../src/vlbi/formats/vgosdb/database.js';
import { readVgosDb } from '../src/vlbi/formats/vgosdb/read-vgosdb.js';
import { median, rms } from '../src/vlbi/numerics/statistics.js';
import { runMonteCarlo } from '../src/vlbi/simulation/monte-carlo/run-monte-carlo.js';
import type { EstimatorSummary } from '../src/vlbi/simulation/monte-carlo/summary.js';
import { type ObservingPlan, planOfSchedule } from '../src/vlbi/simulation/observing-plan.js';
import { makeSchedule } from '../src/vlbi/simulation/scheduling/make-schedule.js';
import { simulateSession } from '../src/vlbi/simulation/simulate.js';
import { checkSchedule, limitsOf } from '../test/simulation/check-schedule.js';
import { clockAgreement, troposphereAgreement } from '../test/simulation/noise-models.js';
import { rescheduled } from '../test/simulation/real-schedules.js';
import { benchData, cpuSeconds, machine, printTable } from './report.js';

const catalogues = () => loadProductFolder(benchData('apriori-other', 'sked'));
const percent = (fraction: number) => `${Math.round(100 * fraction)} %`;

function timed<T>(work: () => T): [T, string] {
  const [cpuBefore, wallBefore] = [cpuSeconds(), performance.now()];
  const result = work();
  return [result, `${((performance.now() - wallBefore) / 1000).toFixed(1)} (${(cpuSeconds() - cpuBefore).toFixed(1)})`];
}

function speed() {
  const vgosStations = ['Gs', 'K2', 'Mg', 'Wf', 'Oe', 'Ws', 'Yj', 'Is', 'Nn', 'Hv'];
  const cases: [string, ProductSet, object][] = [
    ['10 built-in stations', new ProductSet(), { stationCount: 10 }],
    ['10 VGOS stations of the catalogues', catalogues(), { stations: vgosStations, dataRateMbps: 8192 }],
  ];
  const rows = cases.map(([label, products, options]) => {
    const [schedule, scheduling] = timed(() => makeSchedule(products, options));
    const [, simulating] = timed(() => simulateSession(products, {}, { plan: planOfSchedule(schedule) }));
    const { scans, observations } = schedule.statistics;
    return [label, scans, observations, scheduling, simulating, checkSchedule(schedule, products).length];
  });
  console.log(machine());
  printTable(
    ['24 hours of', 'scans', 'observations', 'scheduling, s (CPU)', 'simulating, s (CPU)', 'violations'],
    rows,
  );
}

function schedules() {
  const products = catalogues();
  const sessions = readdirSync(benchData('sessions/ngs/2019')).map((file) =>
    readSessionAt(benchData('sessions/ngs/2019', file)),
  );
  const master = new ProductSet([parseProduct(readFileSync(benchData('apriori-other', 'master19.txt')))]);
  const listed = new Set(products.best('sked-antennas')!.data.entries.map(({ name }) => name));
  const rows = sessions
    .map((session) => ({ ...session, name: resolveApriori(session, master).sessionCode ?? session.name }))
    .filter(({ name }) => name.startsWith('R1'))
    .filter(({ name, stations }) => {
      const unlisted = stations.find((station) => !listed.has(station.name));
      if (unlisted) console.log(`${name} is left out: antenna.cat lacks ${unlisted.name}.`);
      return !unlisted;
    })
    .map((session) => {
      const { real, schedule } = rescheduled(session, products);
      const slow = rescheduled(session, products, { dataRateMbps: 256 }).schedule;
      const ours = schedule.statistics;
      return [
        ...[session.name, session.stations.length, real.observations, ours.observations],
        ...[ours.observations / real.observations, slow.statistics.observations / real.observations].map(percent),
        ...[real.skyCoverage, ours.skyCoverage].map(percent),
        checkSchedule(schedule, products).length + checkSchedule(slow, products).length,
      ];
    });
  const observations = ['real observations', 'ours', 'share', 'share at 256 Mbit/s'];
  printTable(['session', 'stations', ...observations, 'real sky coverage', 'ours', 'violations'], rows);
}

/** R1875 at its own 256 Mbit/s, with the flux density that the SNRs of its observations imply in X band. */
function likeForLike() {
  const products = catalogues();
  const archive = unpack(readFileSync(benchData('sessions/vgosdb/19JAN02XA.tgz')));
  if (archive.kind !== 'archive') throw new Error('Expected a vgosDB archive.');
  const database = openVgosDb(archive.files);
  const session = readVgosDb(database);
  const snr = database.file('SNR', { band: 'X' }).numbers('SNR');
  const durationS = database.file('CorrInfo-difx', { band: 'X' }).numbers('EffectiveDuration');
  const sefdJy = session.stations.map(({ name }) => limitsOf(products, name).bands[0].sefdJy);
  const { station } = session.observations;
  const fluxesJy = snr.map(
    (value, at) =>
      (value / 0.6) * Math.sqrt((sefdJy[station[2 * at]] * sefdJy[station[2 * at + 1]]) / (160e6 * durationS[at])),
  );
  const fluxJy = median(fluxesJy.filter(Number.isFinite));
  const { real, schedule } = rescheduled(session, products, { dataRateMbps: 256, fluxJy });
  const { observations, skyCoverage } = schedule.statistics;
  printTable(
    ['median flux, Jy', 'real observations', 'of those with SNR 20', 'ours', 'share', 'sky coverage', 'violations'],
    [
      [
        fluxJy.toFixed(2),
        real.observations,
        snr.filter((value) => value >= 20).length,
        observations,
        percent(observations / real.observations),
        percent(skyCoverage),
        checkSchedule(schedule, products).length,
      ],
    ],
  );
}

function noise() {
  printTable(
    ['two rays', 'simulated, mm', 'model, mm'],
    troposphereAgreement(200).map(({ label, simulatedMm, modelMm }) => [
      label,
      simulatedMm.toFixed(2),
      modelMm.toFixed(2),
    ]),
  );
  printTable(
    ['interval, s', 'simulated Allan deviation', 'model'],
    clockAgreement(200, 0.5).map(({ tauS, simulated, model }) => [
      tauS,
      simulated.toExponential(2),
      model.toExponential(2),
    ]),
  );
}

function monteCarloRow({ estimator, solved, stations, baselines, eop, positionErrorRatio }: EstimatorSummary) {
  const axes = (['upMm', 'eastMm', 'northMm'] as const).map((axis) => stations.map((station) => station[axis]!));
  const ratios = axes.flat().map(({ errorRatio }) => errorRatio);
  const biases = axes.flat().map(({ bias, sigmaBias }) => bias / sigmaBias);
  return [
    estimator,
    solved,
    axes.map((axis) => rms(axis.map(({ repeatability }) => repeatability)).toFixed(1)).join(' / '),
    rms(baselines.map(({ lengthMm }) => lengthMm!.repeatability)).toFixed(1),
    (1000 * eop.ut1MinusUtcMs!.repeatability).toFixed(1),
    `${positionErrorRatio!.toFixed(2)} (${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)})`,
    `${rms(biases).toFixed(2)} (${Math.max(...biases.map(Math.abs)).toFixed(1)})`,
  ];
}

function monteCarlo(label: string, products: ProductSet, options: object, plan?: ObservingPlan) {
  const request = { realisations: 50, estimators: ['kalman', 'least-squares'], options };
  console.log(label);
  const repeatabilities = ['up / east / north, mm', 'length, mm', 'UT1, µs'];
  printTable(
    [
      'estimator',
      'solved',
      ...repeatabilities,
      'error over formal error (range)',
      'bias over its error, RMS (largest)',
    ],
    runMonteCarlo(products, request, { plan }).estimators.map(monteCarloRow),
  );
}

const PARTS: Record<string, () => void> = {
  speed,
  schedules,
  'like-for-like': likeForLike,
  noise,
  'monte-carlo': () => {
    const r1875 = readSessionAt(benchData('sessions/ngs/2019/190102.ngs.gz'));
    monteCarlo(
      'The schedule and errors of R1875',
      loadProductFolder(benchData('apriori')),
      { sessionSigmas: true },
      r1875,
    );
    monteCarlo('8 built-in stations, a scan every 5 minutes', new ProductSet(), { scanIntervalS: 300 });
  },
  'monte-carlo-vgos': () => monteCarlo('8 built-in stations at full rate', new ProductSet(), {}),
};

const asked = process.argv.slice(2);
for (const name of asked.length > 0 ? asked : Object.keys(PARTS).slice(0, -1)) {
  if (!(name in PARTS)) throw new Error(`There is no part "${name}". Choose from: ${Object.keys(PARTS).join(', ')}.`);
  PARTS[name]();
}
