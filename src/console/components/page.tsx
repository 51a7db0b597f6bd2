import type { ComponentChildren, VNode } from 'preact';
import { useEffect } from 'preact/hooks';

interface Props {
  title: string;
  badges?: ComponentChildren;
  lead?: ComponentChildren;
  actions?: ComponentChildren;
  children?: ComponentChildren;
}

export function Page({ title, badges, lead, actions, children }: Props): VNode {
  useEffect(() => void (document.title = `${title} · Kalvi`), [title]);
  return (
    <div class="stack">
      <header class="page-head">
        <div>
          <div class="row">
            <h1>{title}</h1>
            {badges}
          </div>
          {lead && <p class="muted">{lead}</p>}
        </div>
        {actions && <div class="row">{actions}</div>}
      </header>
      {children}
    </div>
  );
}
