import type { VNode } from 'preact';

export const Reconnecting = ({ connected }: { connected: boolean }): VNode | null =>
  connected ? null : (
    <p class="notice warn" role="status">
      The connection to the server is lost. Trying again…
    </p>
  );
