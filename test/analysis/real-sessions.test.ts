import { beforeAll, expect, it } from '@jest/globals';
import { expectedRows, realProducts, realSession } from '../../bench/real-sessions.js';
import {
  againstVievsMm,
  coldStart,
  CONT14_DAY,
  ngsAgainstVgosDbMm,
  solidTideRecovered,
  solveByTheBook,
  TIDE_STATIONS,
} from '../../bench/solution-checks.js';
import { planSolve } from '../../src/vlbi/analysis/plan-solve.js';
import { solveSession } from '../../src/vlbi/analysis/solve-session.js';
import { ProductSet } from '../../src/vlbi/apriori/product-set.js';
import { mean } from '../../src/vlbi/numerics/statistics.js';
import { describeWithData } from '../support/real-data.js';

describeWithData('14MAY06XA', () => {
  let session;
  beforeAll(() => void (session = realSession(CONT14_DAY)));

  it("fits to 22 ps on 18,400 observations with the book's noise", () => {
    const { statistics } = solveByTheBook(session);
    expect(statistics.wrmsPs).toBeLessThanOrEqual(22);
    expect(statistics.observationsUsed).toBeGreaterThanOrEqual(18_400);
  });

  it("gives VieVS's baselines to 5 mm", () => expect(againstVievsMm(session)).toBeLessThanOrEqual(5));

  it('recovers 70 % of the vertical solid tide', () => {
    const recovered = solidTideRecovered(session, TIDE_STATIONS);
    for (const { amplitude } of recovered) expect(Math.abs(amplitude - 1)).toBeLessThanOrEqual(0.3);
    expect(mean(recovered.map(({ scatterRemoved }) => scatterRemoved))).toBeGreaterThanOrEqual(0.7);
  });
});

describeWithData('other real sessions', () => {
  it('gives the same baselines from NGS as from vgosDB', () => expect(ngsAgainstVgosDbMm()).toBeLessThanOrEqual(2));

  it('starts cold, says what is missing, and still finds UT1 and the baselines', () => {
    const { differenceMm, cold, full } = coldStart(realSession('ngs/2019/190114.ngs.gz'));
    expect(differenceMm).toBeLessThanOrEqual(30);
    expect(cold.eop.ut1MinusUtcMs).toBeCloseTo(full.eop.ut1MinusUtcMs, 0);
    expect(cold.warnings.map(({ code }) => code)).toEqual(
      expect.arrayContaining(['eop-missing', 'datum-outside-frame']),
    );
  });

  it("finds the analyst's clock breaks, and repeats itself from its recorded decisions", () => {
    const session = realSession('vgosdb/20APR06XA.tgz');
    const { solution } = solveSession(session, realProducts());
    const columns = { database: { type: 'text' }, station: { type: 'text' }, epoch_utc: { type: 'text' } } as const;
    const theirs = expectedRows('ivs-clock-breaks.csv', columns).filter(({ database }) => database === session.name);
    const found = theirs.filter((row) =>
      solution.clockBreaks.some(
        ({ station, epoch }) =>
          station === row.station && Math.abs(Date.parse(epoch) - Date.parse(row.epoch_utc)) <= 1.8e6,
      ),
    );
    expect(found).toHaveLength(2);

    const again = solveSession(session, realProducts(), JSON.parse(JSON.stringify(solution.replayOptions))).solution;
    expect(again.decisions).toEqual([]);
    expect(again.statistics.wrmsPs).toBeCloseTo(solution.statistics.wrmsPs, 4);
    again.stations.forEach((station, k) => expect(station.upMm).toBeCloseTo(solution.stations[k].upMm, 3));
  });

  it('takes an Intensive for what it is, and refuses it without pole values', () => {
    const session = realSession('ngs/decades/18JUL17XU_N004.gz');
    const { solution, normalEquations } = solveSession(session, realProducts());
    expect(normalEquations.parameters.map(({ type }) => type)).toEqual(['UT']);
    expect(Math.abs(solution.eop.ut1MinusUtcMs - normalEquations.parameters[0].apriori)).toBeLessThan(0.1);
    expect(solution.stations.map(({ estimated }) => estimated)).toEqual([false, false]);

    expect(() => solveSession(session, new ProductSet())).toThrow(/no pole values/);
    expect(planSolve(session, new ProductSet())).toMatchObject({
      solvable: false,
      problem: { code: 'pole-values-missing' },
    });
  });
});
