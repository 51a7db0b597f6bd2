import type { ComponentChildren, VNode } from 'preact';
import { apiKey } from '../state/key.js';
import { useStore } from '../state/store.js';

interface Props {
  title: string;
  /** Whether a key might reveal something. */
  perhapsPrivate?: boolean;
  children?: ComponentChildren;
}

export function Empty({ title, perhapsPrivate, children }: Props): VNode {
  const key = useStore(apiKey);
  return (
    <div class="empty">
      <strong>{title}</strong>
      {children && <p>{children}</p>}
      {perhapsPrivate && !key && <p>Without a key you see only what is published.</p>}
    </div>
  );
}
