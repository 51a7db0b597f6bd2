import type { VNode } from 'preact';
import type { Layer } from './layer.js';

interface Props {
  layers: Layer[];
  hidden: string[];
  onChange(hidden: string[]): void;
}

/** Each entry shows and hides its layers. A single one needs no legend. */
export function Legend({ layers, hidden, onChange }: Props): VNode | null {
  const entries = layers.filter(({ label }, index) => layers.findIndex((one) => one.label === label) === index);
  if (entries.length < 2) return null;
  const toggle = (label: string): void =>
    onChange(hidden.includes(label) ? hidden.filter((other) => other !== label) : [...hidden, label]);
  return (
    <div class="legend" role="group" aria-label="Shown in the plot">
      {entries.map(({ label, colour, mark }) => (
        <button key={label} type="button" aria-pressed={!hidden.includes(label)} onClick={() => toggle(label)}>
          <span class={`swatch ${mark}`} style={{ color: colour }} />
          {label}
        </button>
      ))}
    </div>
  );
}
