import type { VNode } from 'preact';
import { useCaller } from '../api/hooks.js';
import type { Caller } from '../api/types.js';
import { KeyForm } from './key-form.js';

export const mayWrite = (caller?: Caller | null): boolean => caller?.role === 'analyst' || caller?.role === 'admin';

/** Asks for a key unless the one in use may write. */
export function NeedsKey({ purpose }: { purpose: string }): VNode | null {
  const { data: caller, error } = useCaller();
  if (mayWrite(caller) || (caller === undefined && !error)) return null;
  return (
    <div class="notice stack">
      <p>
        <strong>{purpose} needs the key of an analyst or an admin.</strong>{' '}
        {error?.message ?? (caller ? 'Yours may only read.' : 'The server prints an admin key when it first starts.')}
      </p>
      <KeyForm />
    </div>
  );
}
