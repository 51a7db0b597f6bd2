import { describe, expect, it } from '@jest/globals';
import { readPositionsCsv } from './positions-csv.js';

const HEADER = 'station,epoch,x_m,y_m,z_m,sigma_x_m,sigma_y_m,sigma_z_m';
const row = (station, epoch, x = '4000000.5', sigma = '0.003') =>
  `${station},${epoch},${x},900000.25,4860000.125,${sigma},0.002,0.004`;
const read = (...lines) => readPositionsCsv(lines.join('\n'));

describe('a CSV of positions', () => {
  it('is grouped by epoch, in order of time, and a repeated row counts once', () => {
    const sessions = read(
      HEADER,
      row('b 1', '2020-01-02'),
      row('A', '2020-01-01'),
      row('A', '2020-01-02'),
      row('A', '2020-01-02'),
    );
    expect(sessions.map(({ stations }) => stations.map(({ name }) => name))).toEqual([['A'], ['B_1', 'A']]);
    expect(sessions[0]).toMatchObject({ mjd: 58_849, isNetwork: false, stations: [{ sigmaM: [0.003, 0.002, 0.004] }] });
  });

  it('is grouped into networks by a column of sessions', () => {
    const rows = ['R1', 'R4'].map((session) => `${row('A', '2020-01-01')},${session}`);
    expect(read(`${HEADER},session`, ...rows)).toMatchObject(['R1', 'R4'].map((name) => ({ name, isNetwork: true })));
  });

  it("takes a name without a terminal's colour codes", () => {
    expect(read(HEADER, row('\x1b[32mA\x1b[0m', '2020-01-01'))[0].stations[0].name).toBe('A');
  });

  it('may lack the errors altogether', () => {
    expect(read('station,epoch,x,y,z', 'A,2020-01-01,4000000,900000,4860000')[0].stations[0].sigmaM).toEqual([0, 0, 0]);
  });

  it.each([
    [row('A', '2020-01-02', '4000.0005'), 'line 3: The position is not on the surface'],
    [row('A', '2020-01-02', undefined, '-1'), 'line 3, sigma_x_m: Expected 0 to'],
    [row('A', '2020-01-02', undefined, ''), 'line 3, sigma_x_m: The value is missing'],
    [row('A\x1b[2J', '2020-01-02'), 'line 3, station: The name holds a control character'],
    [row('A', '2020-01-01', '4000000.6'), 'line 3: A already has another position'],
  ])('refuses %s', (bad, message) => expect(() => read(HEADER, row('A', '2020-01-01'), bad)).toThrow(message));
});
