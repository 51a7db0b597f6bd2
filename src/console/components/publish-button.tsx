import type { VNode } from 'preact';
import { post } from '../api/client.js';
import { useCaller } from '../api/hooks.js';
import type { Caller, Owned } from '../api/types.js';
import { ActionButton } from './action-button.js';

export const mayChange = (caller: Caller | null | undefined, { ownerId }: Owned): boolean =>
  caller?.role === 'admin' || (caller?.role === 'analyst' && caller.ownerId === ownerId);

/** Shown only to those who may use it. */
export function PublishButton(props: { path: string; resource: Owned; onChange(): void }): VNode | null {
  const { path, resource, onChange } = props;
  if (!mayChange(useCaller().data, resource)) return null;
  const change = (): Promise<void> => post(`${path}/${resource.published ? 'unpublish' : 'publish'}`).then(onChange);
  return <ActionButton act={change}>{resource.published ? 'Make private' : 'Publish'}</ActionButton>;
}
