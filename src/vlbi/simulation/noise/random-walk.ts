import { RandomStream } from '../random.js';

const BLOCK_S = 2 * 86_400;
const STEP_S = 5;
const STEPS = BLOCK_S / STEP_S;

/**
 * A random walk of 1 unit² a second that is defined for all time, so that sessions which follow each other see one
 * path. It is tied to independent values every two days, which keeps it near zero and leaves the variance of every
 * increment between them as it should be.
 */
export function endlessRandomWalk(...key: (string | number)[]): (timeS: number) => number {
  const anchor = (block: number): number => new RandomStream(...key, 'anchor', block).normal() * Math.sqrt(BLOCK_S / 2);
  const paths = new Map<number, Float64Array>();

  function drawPath(block: number): Float64Array {
    const random = new RandomStream(...key, 'path', block);
    const walk = new Float64Array(STEPS + 1);
    for (let step = 1; step <= STEPS; step++) walk[step] = walk[step - 1] + random.normal() * Math.sqrt(STEP_S);
    const first = anchor(block);
    const miss = anchor(block + 1) - first - walk[STEPS];
    const path = walk.map((value, step) => first + value + (miss * step) / STEPS);
    paths.set(block, path);
    return path;
  }

  return (timeS) => {
    const block = Math.floor(timeS / BLOCK_S);
    const path = paths.get(block) ?? drawPath(block);
    const position = (timeS - block * BLOCK_S) / STEP_S;
    const step = Math.floor(position);
    return path[step] + (position - step) * (path[step + 1] - path[step]);
  };
}
