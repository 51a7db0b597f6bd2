import type { ComponentChildren, VNode } from 'preact';
import { link, type Query } from '../../address.js';
import { useAll } from '../../api/hooks.js';
import { Empty } from '../../components/empty.js';
import { Loaded } from '../../components/loaded.js';
import { timeOf } from '../../format.js';
import { type Layer, layerOf } from '../../plot/layer.js';

export interface SeriesProps {
  /** Which solutions count, as the API takes it. */
  selection: Query;
  networks: string[][];
  seriesNames: Record<string, string>;
}

interface SessionPoint {
  epoch: string;
  sessionName: string;
  solutionId: string;
}

const POINTS_PER_PAGE = 10_000;

/** A point with an error bar for each session, which leads to its solution. */
export function sessionLayer<Point extends SessionPoint>(
  points: Point[],
  colour: string,
  y: (point: Point) => number,
  sigma: (point: Point) => number,
): Layer {
  return layerOf(points, {
    ...{ label: 'Sessions', mark: 'points', colour, y, sigma },
    x: ({ epoch }) => timeOf(epoch),
    describe: ({ sessionName }) => sessionName,
    href: ({ solutionId }) => link(`/solutions/${solutionId}`),
  });
}

export function SessionPoints<Point>(props: {
  path: string;
  query: Query;
  children(points: Point[]): ComponentChildren;
}): VNode {
  const points = useAll<Point>(props.path, { ...props.query, limit: POINTS_PER_PAGE });
  const empty = <Empty title="None of the chosen solutions estimates this" perhapsPrivate />;
  return <Loaded from={points}>{(all) => (all.length > 0 ? props.children(all) : empty)}</Loaded>;
}
