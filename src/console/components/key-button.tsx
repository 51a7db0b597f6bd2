import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { useCaller } from '../api/hooks.js';
import { apiKey } from '../state/key.js';
import { useStore } from '../state/store.js';
import { KeyForm } from './key-form.js';
import { Problem } from './problem.js';

/** Shows whose key is in use, and opens a dialog to change it. */
export function KeyButton(): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const [open, setOpen] = useState(false);
  const key = useStore(apiKey);
  const caller = useCaller();
  const close = (): void => dialog.current!.close();
  function show(): void {
    setOpen(true);
    // The form has to be there first, so that its field takes the focus.
    setTimeout(() => dialog.current!.showModal());
  }
  return (
    <>
      <button type="button" onClick={show}>
        {key ? `Key: ${caller.error ? 'not confirmed' : (caller.data?.role ?? '…')}` : 'Enter key'}
      </button>
      <dialog ref={dialog} aria-label="Your key" onClose={() => setOpen(false)}>
        {open && (
          <div class="stack">
            <h2>Your key</h2>
            <p class="muted">
              What is published can be read without a key. You need one to solve, to publish and to see your private
              results. The server prints an admin key when it first starts.
            </p>
            <Problem error={caller.error} />
            <KeyForm onAccepted={close} />
            <div class="row">
              <button type="button" onClick={close}>
                Close
              </button>
            </div>
          </div>
        )}
      </dialog>
    </>
  );
}
