import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';

/** A path below the folder of real data that KALVI_TEST_DATA names. */
export function benchData(...parts: string[]): string {
  const root = process.env.KALVI_TEST_DATA;
  if (!root) throw new Error('This benchmark needs real data: set KALVI_TEST_DATA to its folder.');
  return join(root, ...parts);
}

export const machine = (): string => `${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`;

export function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

export const peakMemoryMb = (): number => process.resourceUsage().maxRSS / 1024;

/** Prints a Markdown table, ready for docs/. */
export function printTable(header: string[], rows: (string | number)[][]): void {
  const lines = [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`\n${lines.join('\n')}\n`);
}
