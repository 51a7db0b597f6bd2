import { solveSession } from '../../src/vlbi/analysis/solve-session.js';
import { ProductSet } from '../../src/vlbi/apriori/product-set.js';
import { simulateSession } from '../../src/vlbi/simulation/simulate.js';

const DAY = { stationCount: 6, sourceCount: 30, scanIntervalS: 480, start: '2020-01-06T00:00:00Z' };

export const simulate = (options = {}) => simulateSession(new ProductSet(), { ...DAY, ...options });

/** Simulated sources are exact, so they are fixed unless the test is about them. */
export const solve = (session, { parameters = {}, ...options } = {}) =>
  solveSession(session, new ProductSet(), { ...options, parameters: { sources: { process: 'fixed' }, ...parameters } });

export const decisionsOf = ({ solution }, kind) => solution.decisions.filter((decision) => decision.kind === kind);

export const seriesOf = ({ series }, quantity, owner = '') =>
  series.find((one) => one.quantity === quantity && one.owner === owner);

/** Calls `visit(end, dayFraction)` for each end of an observation at a station. */
export function forEachEnd(session, name, visit) {
  const { station, scan } = session.observations;
  station.forEach((index, end) => {
    if (session.stations[index].name === name) visit(end, session.scans[scan[end >> 1]].epoch.seconds / 86_400);
  });
}

export const largestShiftMm = (a, b) =>
  1000 * Math.max(...a.map((own, k) => Math.hypot(own.xM - b[k].xM, own.yM - b[k].yM, own.zM - b[k].zM)));
