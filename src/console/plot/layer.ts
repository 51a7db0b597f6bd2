export interface Axis {
  label: string;
  /** Empty for a pure number. */
  unit: string;
  /** Time is in seconds since 1970. */
  scale?: 'time' | 'log';
  /** Values that the axis shows, whatever the data. */
  includes?: number[];
}

export const TIME_AXIS: Axis = { label: 'Time', unit: 'UTC', scale: 'time' };

export interface Layer {
  /** Layers of the same label share an entry in the legend. */
  label: string;
  colour: string;
  mark: 'points' | 'crosses' | 'line' | 'dashes';
  x: number[];
  /** NaN where there is no value. */
  y: number[];
  /** A band about a line, or bars on points. */
  sigma?: number[];
  /** A line is interrupted where x steps further than this. */
  longestStep?: number;
  /** Has no say in the y range. What lies beyond is drawn at the edge. */
  pinned?: boolean;
  /** A heading for the point under the cursor, in place of the label. */
  describe?(index: number): string;
  /** Where a click on the point leads. */
  href?(index: number): string;
}

/** A vertical line, such as a break. */
export interface Marker {
  x: number;
  label: string;
}

type Value = number | null | undefined;

interface ItemLayer<Item> extends Omit<Layer, 'x' | 'y' | 'sigma' | 'describe' | 'href'> {
  x(item: Item): Value;
  y(item: Item): Value;
  sigma?(item: Item): Value;
  describe?(item: Item): string;
  href?(item: Item): string;
}

/** A layer with a point for each item. */
export function layerOf<Item>(
  items: Item[],
  { x, y, sigma, describe, href, ...style }: ItemLayer<NoInfer<Item>>,
): Layer {
  const column = (valueOf: (item: Item) => Value): number[] => items.map((item) => valueOf(item) ?? NaN);
  return {
    ...style,
    x: column(x),
    y: column(y),
    sigma: sigma && column(sigma),
    describe: describe && ((index) => describe(items[index])),
    href: href && ((index) => href(items[index])),
  };
}
