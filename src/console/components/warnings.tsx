import type { VNode } from 'preact';
import { counted } from '../format.js';

export function Warnings({ warnings }: { warnings: { code: string; message: string }[] }): VNode | null {
  if (warnings.length === 0) return null;
  return (
    <details class="notice warn" open>
      <summary>{counted(warnings.length, 'warning')}</summary>
      <ul>
        {warnings.map(({ code, message }) => (
          <li>
            {message} <code>{code}</code>
          </li>
        ))}
      </ul>
    </details>
  );
}
