import { describe, expect, it } from '@jest/globals';
import { isoOf } from '../format.js';
import { flattenClock, jumpsOf } from './clock-layer.js';
import type { Layer } from './layer.js';

describe('a clock without offset and rate', () => {
  const breaks = [
    { station: 'OWN', epoch: isoOf(200), sizePs: 500 },
    { station: 'REFERENCE', epoch: isoOf(350), sizePs: 80 },
    { station: 'OTHER', epoch: isoOf(100), sizePs: 9000 },
  ];
  const x = [0, 100, 200, 300, 400];
  const steps = [0, 0, 500, 500, 420];
  const clock: Layer = { label: '', colour: '', mark: 'line', x, y: x.map((time, i) => 3e6 + 40 * time + steps[i]) };
  const jumps = jumpsOf('OWN', 'REFERENCE', breaks);

  it("keeps its own breaks and the reference's, untilted", () => {
    expect(flattenClock(clock, jumps, true).y).toEqual(steps.map((step) => expect.closeTo(step, 6)));
  });

  it('is flat without them', () => {
    expect(flattenClock(clock, jumps, false).y).toEqual(steps.map(() => expect.closeTo(0, 6)));
  });
});
