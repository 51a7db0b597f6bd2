import type { ComponentChildren, VNode } from 'preact';

export type Tone = 'good' | 'warn' | 'bad' | 'busy' | 'simulated';

export const Badge = ({ tone, children }: { tone?: Tone; children: ComponentChildren }): VNode => (
  <span class={`badge ${tone ?? ''}`}>{children}</span>
);

export const Marks = ({ simulated, published }: { simulated?: boolean; published: boolean }): VNode => (
  <span class="marks">
    {simulated && <Badge tone="simulated">Simulated</Badge>}
    {published ? <Badge tone="good">Published</Badge> : <Badge>Private</Badge>}
  </span>
);
