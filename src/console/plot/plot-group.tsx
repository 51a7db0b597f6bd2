import { type ComponentChildren, createContext, type VNode } from 'preact';
import { useContext, useState } from 'preact/hooks';
import type { Range } from './ranges.js';

type Zoom = [range: Range | undefined, set: (range: Range | undefined) => void];

const SharedZoom = createContext<Zoom | undefined>(undefined);

/** The x range that the user has chosen: the group's, or else the plot's own. */
export function useXZoom(): Zoom {
  const own = useState<Range>();
  return useContext(SharedZoom) ?? own;
}

/** Plots that zoom together along x. */
export function PlotGroup({ columns, children }: { columns?: boolean; children: ComponentChildren }): VNode {
  return (
    <SharedZoom.Provider value={useState<Range>()}>
      <div class={columns ? 'columns' : 'stack'}>{children}</div>
    </SharedZoom.Provider>
  );
}
