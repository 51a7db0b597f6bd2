// Whole solutions against VieVS, between formats, without products, and with a model switched off.
import { realSession } from './real-sessions.js';
import { printTable } from './report.js';
import {
  againstVievsMm,
  coldStart,
  CONT14_DAY,
  ngsAgainstVgosDbMm,
  solidTideRecovered,
  solveByTheBook,
  TIDE_STATIONS,
} from './solution-checks.js';

const cont14 = realSession(CONT14_DAY);
const { statistics } = solveByTheBook(cont14);
const recovered = solidTideRecovered(cont14, TIDE_STATIONS);
const percentages = (measure: 'amplitude' | 'scatterRemoved'): string =>
  recovered.map((own, k) => `${TIDE_STATIONS[k]} ${(100 * own[measure]).toFixed(0)} %`).join(', ');
const cold = ['ngs/2019/190114.ngs.gz', 'ngs/2019/190603.ngs.gz', 'vgosdb/20APR06XA.tgz'].map((path) =>
  coldStart(realSession(path)),
);

printTable(
  ['check', 'result'],
  [
    [
      '14MAY06XA, preset `book`',
      `${statistics.wrmsPs.toFixed(1)} ps WRMS on ${statistics.observationsUsed} observations`,
    ],
    ['14MAY06XA against VieVS with like settings', `${againstVievsMm(cont14).toFixed(1)} mm`],
    ['19JAN02XA from NGS against vgosDB', `${ngsAgainstVgosDbMm().toFixed(3)} mm`],
    ...cold.map(({ full, differenceMm }) => [
      `${full.session.name} without products against with them`,
      `${differenceMm.toFixed(1)} mm`,
    ]),
    ['Vertical solid tide in 14MAY06XA: amplitude recovered', percentages('amplitude')],
    ['The same: scatter removed', percentages('scatterRemoved')],
  ],
);
