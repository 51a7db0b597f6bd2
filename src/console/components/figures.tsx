import type { ComponentChildren, VNode } from 'preact';

export type Figure = [label: string, value: ComponentChildren, unit?: string];

/** The few numbers that matter most on a page. */
export const Figures = ({ figures }: { figures: Figure[] }): VNode => (
  <dl class="figures">
    {figures.map(([label, value, unit]) => (
      <div key={label} class="card">
        <dt>{label}</dt>
        <dd>
          {value} {unit && <small>{unit}</small>}
        </dd>
      </div>
    ))}
  </dl>
);
