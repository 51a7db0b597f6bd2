import type { VNode } from 'preact';
import { Badge } from '../../components/badges.js';
import type { Stream } from './stream-types.js';

export const StreamStatus = ({ status }: Pick<Stream, 'status'>): VNode =>
  status === 'open' ? <Badge tone="busy">Live</Badge> : <Badge>Closed</Badge>;
