import type { VNode } from 'preact';

interface Props {
  /** The ends of the bar, as shares of the track. */
  from?: number;
  to: number;
  colour: string;
}

const percent = (share: number): string => `${100 * Math.min(1, Math.max(0, share))}%`;

/** A bar in a table, beside the number that it shows. */
export const Bar = ({ from = 0, to, colour }: Props): VNode => (
  <span class="bar" style={{ left: percent(from), right: percent(1 - to), background: colour }} />
);

export const Meter = (props: Props): VNode => (
  <span class="meter" aria-hidden="true">
    <Bar {...props} />
  </span>
);
