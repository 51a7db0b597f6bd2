import type { VNode } from 'preact';

export const JsonView = ({ title, value }: { title: string; value: unknown }): VNode => (
  <details>
    <summary>{title}</summary>
    <pre>{JSON.stringify(value, null, 2)}</pre>
  </details>
);
