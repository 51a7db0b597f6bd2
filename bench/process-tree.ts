// A process with all that it has started, on Linux.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';

const TICKS_PER_SECOND = 100;

/** The fields of /proc/PID/stat that follow the name; none if the process has just ended. */
function statOf(pid: number): number[] {
  try {
    return readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ').map(Number);
  } catch {
    return [];
  }
}

function treeOf(root: number): number[] {
  const parents = readdirSync('/proc')
    .map(Number)
    .filter(Boolean)
    .map((pid) => [pid, statOf(pid)[1]]);
  const below = (pid: number): number[] => [
    pid,
    ...parents.filter(([, parent]) => parent === pid).flatMap(([child]) => below(child)),
  ];
  return below(root);
}

/** User and system time, that of ended children included. */
export const treeCpuSeconds = (root: number): number =>
  treeOf(root)
    .flatMap((pid) => statOf(pid).slice(11, 15))
    .reduce((sum, ticks) => sum + ticks, 0) / TICKS_PER_SECOND;

export function pinTree(root: number, core: number): void {
  for (const pid of treeOf(root)) execFileSync('taskset', ['-a', '-p', '-c', `${core}`, `${pid}`]);
}
