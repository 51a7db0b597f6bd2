import type { ComponentChildren, VNode } from 'preact';

export function Card({ title, note, children }: { title?: string; note?: string; children: ComponentChildren }): VNode {
  return (
    <section class="card">
      {title && (
        <header>
          <h2>{title}</h2>
          {note && <span class="muted">{note}</span>}
        </header>
      )}
      {children}
    </section>
  );
}
