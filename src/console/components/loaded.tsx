import type { ComponentChildren, VNode } from 'preact';
import { ApiError } from '../api/client.js';
import type { Remote } from '../api/hooks.js';
import { apiKey } from '../state/key.js';
import { Card } from './card.js';
import { Empty } from './empty.js';
import { KeyForm } from './key-form.js';
import { Problem } from './problem.js';

function Failure({ error, retry }: { error: Error; retry: () => void }): VNode {
  const { status, code } = error instanceof ApiError ? error.problem : { status: 0, code: undefined };
  if (code === 'too-few-values') return <Empty title="Too few values">{error.message}</Empty>;
  if (status === 401 || (status === 404 && !apiKey.value)) {
    return (
      <Card title={status === 401 ? 'A valid key is needed' : 'Not found, or private'}>
        <p>{error.message}</p>
        <KeyForm />
      </Card>
    );
  }
  return <Problem error={error} retry={status === 0 || status >= 429 ? retry : undefined} />;
}

/** Shows the data once they are there, and until then that they are coming or why they are not. */
export function Loaded<T>({ from, children }: { from: Remote<T>; children: (data: T) => ComponentChildren }): VNode {
  if (from.error) return <Failure error={from.error} retry={from.reload} />;
  if (from.data !== undefined) return <>{children(from.data)}</>;
  return (
    <div class="loading" role="status">
      Loading…
    </div>
  );
}
