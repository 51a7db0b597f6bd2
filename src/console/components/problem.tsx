import type { VNode } from 'preact';
import { ApiError } from '../api/client.js';
import type { ProblemDocument } from '../api/types.js';

/** Where the fault lies, if the message does not say so itself. */
function placeOf({ detail = '', file, line, field }: Partial<ProblemDocument>): string {
  const places = [file, line && `line ${line}`, field].filter((place) => typeof place === 'string');
  return places.filter((place) => !detail.includes(place)).join(', ');
}

export function Problem({ error, retry }: { error?: Error; retry?: () => void }): VNode | null {
  if (!error) return null;
  const place = error instanceof ApiError && placeOf(error.problem);
  return (
    <div class="notice bad" role="alert">
      {error.message} {place && `(${place}) `}
      {retry && (
        <button type="button" onClick={retry}>
          Try again
        </button>
      )}
    </div>
  );
}
