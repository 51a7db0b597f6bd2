import { z } from 'zod';
import {
  Api,
  type Call,
  type Caller,
  type IdInput,
  idInput,
  Operation,
  type Page,
  pageFields,
  pageOf,
  type PageRequest,
} from '../platform/index.js';
import type { ApiKey } from './api-key.entity.js';
import { callerSchema, createdKeySchema, keySchema, type NewKey, newKeyInput } from './keys.schemas.js';
import { KeysService } from './keys.service.js';

@Api('Keys', 'API keys and their roles')
export class KeysApi {
  constructor(private readonly keys: KeysService) {}

  @Operation({
    name: 'createKey',
    rest: 'POST /v1/keys',
    graphql: 'mutation',
    access: 'admin',
    summary: 'Create an API key',
    input: newKeyInput,
    output: createdKeySchema,
    status: 201,
  })
  create(input: NewKey): Promise<ApiKey> {
    return this.keys.create(input);
  }

  @Operation({
    name: 'keys',
    rest: 'GET /v1/keys',
    graphql: 'query',
    access: 'admin',
    summary: 'List the API keys, without their secrets',
    input: z.strictObject(pageFields()),
    output: pageOf(keySchema),
  })
  list(page: PageRequest): Promise<Page<ApiKey>> {
    return this.keys.list(page);
  }

  @Operation({
    name: 'revokeKey',
    rest: 'DELETE /v1/keys/:id',
    graphql: 'mutation',
    access: 'admin',
    summary: 'Revoke an API key',
    description: 'What it created stays. A new key with the same ownerId takes it over.',
    input: idInput,
    output: keySchema,
  })
  revoke({ id }: IdInput): Promise<ApiKey> {
    return this.keys.revoke(id);
  }

  @Operation({
    name: 'me',
    rest: 'GET /v1/me',
    graphql: 'query',
    access: 'reader',
    summary: 'Read the role and owner of the key in use',
    output: callerSchema,
  })
  me(_input: object, { caller }: Call): Caller {
    return caller;
  }
}
