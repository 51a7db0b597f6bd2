import { expect, it } from '@jest/globals';
import { loadProductFolder } from '../../src/vlbi/apriori/product-folder.js';
import { readSession } from '../../src/vlbi/formats/read-session.js';
import { SKED_KINDS } from '../../src/vlbi/formats/sked/index.js';
import { makeSchedule } from '../../src/vlbi/simulation/scheduling/make-schedule.js';
import { dataPath, describeWithData, readData } from '../support/real-data.js';
import { checkSchedule } from './check-schedule.js';
import { rescheduled } from './real-schedules.js';

describeWithData('scheduling with the sked catalogues', () => {
  const catalogues = loadProductFolder(dataPath('apriori-other', 'sked'));

  it('reads all six', () => {
    expect(catalogues.skipped).toEqual([]);
    expect(SKED_KINDS.map((kind) => catalogues.best(kind)!.data.entries.length)).toEqual([127, 200, 134, 53, 342, 58]);
  });

  it('reaches 80 % of the observations of R1875 and its sky coverage, and violates nothing', () => {
    const { real, schedule } = rescheduled(readSession(readData('sessions/ngs/2019/190102.ngs.gz')), catalogues);
    expect(schedule.statistics.observations).toBeGreaterThan(0.8 * real.observations);
    expect(schedule.statistics.skyCoverage).toBeGreaterThan(real.skyCoverage);
    expect(checkSchedule(schedule, catalogues)).toEqual([]);
  });

  it("warns of a mask that the catalogue lacks, and lends no antenna another's SEFD", () => {
    const schedule = (...stations: string[]) => makeSchedule(catalogues, { stations, durationHours: 0.1 });
    expect(schedule('Wz', 'Ny').warnings[0]).toEqual({
      code: 'horizon-mask-missing',
      message: expect.stringContaining('NYALES20'),
    });
    expect(() => schedule('Wz', 'MARPOINT')).toThrow(/MARPOINT has no SEFD/);
  });

  it('violates nothing for polar and X-Y mounts and steep masks', () => {
    const stations = ['HARTRAO', 'HOBART26', 'GILCREEK', 'HATCREEK', 'GGAO12M', 'KOKEE12M'];
    const schedule = makeSchedule(catalogues, { stations, durationHours: 6 });
    expect(schedule.statistics.stations.every(({ scans }) => scans > 20)).toBe(true);
    expect(checkSchedule(schedule, catalogues)).toEqual([]);
  });
});
