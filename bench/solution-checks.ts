// Comparisons of whole solutions on real sessions. The tests hold them to their limits and the benchmark prints them.
import { solveSession } from '../src/vlbi/analysis/solve-session.js';
import { ProductSet } from '../src/vlbi/apriori/product-set.js';
import { resolveApriori } from '../src/vlbi/apriori/resolve.js';
import type { Session } from '../src/vlbi/data/session.js';
import type { Solution } from '../src/vlbi/data/solution.js';
import { aprioriEop } from '../src/vlbi/delay/apriori-eop.js';
import { modelOptionsSchema } from '../src/vlbi/delay/model-options.js';
import { earthModel, scanGeometry } from '../src/vlbi/delay/scan-geometry.js';
import { sourcePosition } from '../src/vlbi/delay/source-position.js';
import { geocentricPlace } from '../src/vlbi/earth/geocentric.js';
import { solidTideM } from '../src/vlbi/earth/solid-tide.js';
import { median, standardDeviation } from '../src/vlbi/numerics/statistics.js';
import { dot } from '../src/vlbi/numerics/vector3.js';
import { fitLine } from '../src/vlbi/series/line-fit.js';
import { epochFromMjd } from '../src/vlbi/time/epoch.js';
import { baselineDifferencesMm, expectedRows, realProducts, realSession } from './real-sessions.js';

export const CONT14_DAY = 'vgosdb/14MAY06XA.tgz';

export const solveByTheBook = (session: Session): Solution =>
  solveSession(session, realProducts(), { preset: 'book' }).solution;

/** The median difference in baseline length from VieVS, with the settings that it used. */
export function againstVievsMm(cont14: Session): number {
  const names = cont14.stations.map(({ name }) => name);
  const { solution } = solveSession(cont14, realProducts(), {
    estimator: 'least-squares',
    models: { eopInterpolation: 'linear', aprioriGradients: false, thermalLag: false },
    parameters: { zwd: { intervalMin: 30 }, sources: { process: 'fixed' } },
    noise: { addedMm: 5 },
    datum: { stations: names },
    editing: { cable: { enabled: false }, clockBreaks: { enabled: false } },
  });
  const number = { type: 'number' } as const;
  const rows = expectedRows('vievs/14MAY06XA.stations.csv', {
    station: { type: 'text' },
    x_m: number,
    y_m: number,
    z_m: number,
  });
  const theirs = rows.map((row) => ({ name: row.station, xM: row.x_m, yM: row.y_m, zM: row.z_m }));
  return median(baselineDifferencesMm(solution.stations, theirs));
}

/** The median difference in baseline length between the two formats of one session, on the observations both accept. */
export function ngsAgainstVgosDbMm(): number {
  const sessions = [realSession('ngs/2019/190102.ngs.gz'), realSession('vgosdb/19JAN02XA.tgz')];
  const keysOf = ({ observations: { scan, station, flag }, scans, stations }: Session): (string | undefined)[] =>
    Array.from(flag, (bad, i) => {
      const pair = [stations[station[2 * i]].name, stations[station[2 * i + 1]].name].sort();
      return bad ? undefined : `${scans[scan[i]].epoch.mjd} ${Math.round(scans[scan[i]].epoch.seconds)} ${pair.join()}`;
    });
  const [ngs, vgosDb] = sessions.map((session, k) => {
    const inOther = new Set(keysOf(sessions[1 - k]));
    const observations = keysOf(session).flatMap((key, i) => (key && inOther.has(key) ? [] : [i + 1]));
    return solveSession(session, realProducts(), { exclude: { observations } }).solution;
  });
  return median(baselineDifferencesMm(ngs.stations, vgosDb.stations));
}

/** The median difference in baseline length between a solution without any product and one with all. */
export function coldStart(session: Session): { differenceMm: number; cold: Solution; full: Solution } {
  const [cold, full] = [new ProductSet(), realProducts()].map((products) => solveSession(session, products).solution);
  return { differenceMm: median(baselineDifferencesMm(cold.stations, full.stations)), cold, full };
}

interface Recovery {
  /** The slope of the estimated height against the tide. */
  amplitude: number;
  /** 1 less the scatter of their difference over that of the tide. */
  scatterRemoved: number;
}

/** With the solid tide off at some stations, how much of its vertical signal their random walks recover. */
export function solidTideRecovered(session: Session, stations: string[]): Recovery[] {
  const { solution, series } = solveSession(session, realProducts(), {
    models: { offAt: [{ model: 'solidTide', stations }] },
    parameters: {
      positions: { byStation: stations.map((station) => ({ station, process: 'random-walk', psdCm2PerDay: 200 })) },
    },
    datum: { withoutStations: stations },
  });
  const apriori = resolveApriori(session, realProducts());
  const models = modelOptionsSchema.parse({});
  const earth = earthModel(aprioriEop(apriori, models, session.scans[0].epoch), apriori, models);
  const anySource = sourcePosition(apriori.sources[0], models);
  return stations.map((station) => {
    const { xM, yM, zM } = solution.stations.find(({ name }) => name === station)!;
    const place = geocentricPlace([xM, yM, zM]);
    const { mjd, value } = series.find(({ owner, quantity }) => owner === station && quantity === 'up')!;
    const tideMm = mjd.map((time) => {
      const scan = scanGeometry(epochFromMjd(time), anySource(time), earth);
      return 1000 * dot(place.axes[0], solidTideM(place, scan.solidTide));
    });
    return {
      amplitude: fitLine(
        tideMm,
        value,
        tideMm.map(() => 1),
      ).slope,
      scatterRemoved: 1 - standardDeviation(value.map((upMm, k) => upMm - tideMm[k])) / standardDeviation(tideMm),
    };
  });
}

export const TIDE_STATIONS = ['BADARY', 'HART15M', 'ONSALA60', 'TSUKUB32'];
