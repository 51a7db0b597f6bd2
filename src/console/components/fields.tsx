import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useId, useState } from 'preact/hooks';
import { setQuery, useAddress } from '../state/router.js';

/** Names, or values with their labels. */
export type Choices = readonly string[] | Record<string, string>;

const TYPING_PAUSE_MS = 300;

export function Form({ onSubmit, children }: { onSubmit: () => void; children: ComponentChildren }): VNode {
  function submit(event: Event): void {
    event.preventDefault();
    onSubmit();
  }
  return (
    <form class="stack" onSubmit={submit}>
      {children}
    </form>
  );
}

interface SelectProps {
  label: string;
  choices: Choices;
  value?: string;
  /** The label of an empty choice, which comes first. */
  none?: string;
  onChange(value: string): void;
}

export function Select({ label, choices, value = '', none, onChange }: SelectProps): VNode {
  const id = useId();
  const entries: string[][] = Array.isArray(choices) ? choices.map((name) => [name, name]) : Object.entries(choices);
  if (none) entries.unshift(['', none]);
  if (value && !entries.some(([one]) => one === value)) entries.push([value, value]);
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
        {entries.map(([one, text]) => (
          <option key={one} value={one}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

export function Checkbox(props: { label: string; checked: boolean; onChange(checked: boolean): void }): VNode {
  return (
    <label class="check">
      <input
        type="checkbox"
        checked={props.checked}
        onChange={(event) => props.onChange(event.currentTarget.checked)}
      />
      {props.label}
    </label>
  );
}

// The fields below keep their value in the address, under their name.

export function QuerySelect({ name, value, ...rest }: Omit<SelectProps, 'onChange'> & { name: string }): VNode {
  const { query } = useAddress();
  return <Select {...rest} value={value ?? query[name]} onChange={(chosen) => setQuery({ [name]: chosen })} />;
}

export function QueryCheckbox({ name, label }: { name: string; label: string }): VNode {
  const checked = useAddress().query[name] === 'true';
  return <Checkbox label={label} checked={checked} onChange={(on) => setQuery({ [name]: on || undefined })} />;
}

interface InputProps {
  name: string;
  label: string;
  date?: boolean;
  placeholder?: string;
}

export function QueryInput({ name, label, date, placeholder }: InputProps): VNode {
  const stored = useAddress().query[name] ?? '';
  const [typed, setTyped] = useState<string>();
  useEffect(() => {
    if (typed === undefined) return;
    const timer = setTimeout(() => setQuery({ [name]: typed }), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [typed]);
  useEffect(() => setTyped((text) => (text === stored ? undefined : text)), [stored]);
  const kind = date ? ({ type: 'date', max: '9999-12-31' } as const) : ({ type: 'search' } as const);
  return (
    <label class="field">
      <span>{label}</span>
      <input
        {...kind}
        placeholder={placeholder}
        value={typed ?? stored}
        onInput={(e) => setTyped(e.currentTarget.value)}
      />
    </label>
  );
}

export const DateRange = (): VNode => (
  <>
    <QueryInput name="from" label="From" date />
    <QueryInput name="to" label="Before" date />
  </>
);
