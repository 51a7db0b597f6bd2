import type { ComponentChildren, VNode } from 'preact';
import { download } from '../api/download.js';
import { useAction } from '../api/hooks.js';
import { Problem } from './problem.js';

export function ActionButton({ act, children }: { act(): Promise<unknown>; children: ComponentChildren }): VNode {
  const { run, busy, error } = useAction(act);
  return (
    <>
      <button type="button" aria-busy={busy} onClick={() => run()}>
        {children}
      </button>
      <Problem error={error} />
    </>
  );
}

export const DownloadButton = (props: { path: string; fileName?: string; children: ComponentChildren }): VNode => (
  <ActionButton act={() => download(props.path, props.fileName)}>
    <span aria-hidden="true">↓ </span>
    {props.children}
  </ActionButton>
);
