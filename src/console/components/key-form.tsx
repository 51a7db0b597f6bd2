import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { request } from '../api/client.js';
import { useAction } from '../api/hooks.js';
import { apiKey, setKey } from '../state/key.js';
import { useStore } from '../state/store.js';
import { Checkbox, Form } from './fields.js';
import { Problem } from './problem.js';

export function KeyForm({ onAccepted }: { onAccepted?: () => void }): VNode {
  const [text, setText] = useState('');
  const [keep, setKeep] = useState(false);
  const hasKey = Boolean(useStore(apiKey));
  const check = useAction(async () => {
    const key = text.trim();
    if (!/^[ -~]+$/.test(key)) throw new Error('A key has only plain letters, digits and signs.');
    await request('/v1/me', {}, key);
    setKey(key, keep);
    setText('');
    onAccepted?.();
  });
  return (
    <Form onSubmit={check.run}>
      <div class="controls">
        <label class="field wide">
          <span>API key</span>
          <input
            type="password"
            required
            autocomplete="off"
            value={text}
            onInput={(e) => setText(e.currentTarget.value)}
          />
        </label>
        <Checkbox label="Keep in this browser" checked={keep} onChange={setKeep} />
        <button class="primary">Use key</button>
        {hasKey && (
          <button type="button" onClick={() => setKey(undefined)}>
            Forget the key
          </button>
        )}
      </div>
      <Problem error={check.error} />
    </Form>
  );
}
