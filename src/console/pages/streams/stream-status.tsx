import type { VNode } from 'preact';
import type { Stream } from '../../api/types.js';
import { Badge } from '../../components/badges.js';

export const StreamStatus = ({ status }: Pick<Stream, 'status'>): VNode =>
  status === 'open' ? <Badge tone="busy">Live</Badge> : <Badge>Closed</Badge>;
