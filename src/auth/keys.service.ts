import { randomBytes, randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { DataSource, IsNull, type Repository } from 'typeorm';
import { type Authenticator, NOBODY } from '../platform/access/caller.js';
import {
  ADMIN,
  type Caller,
  contentHash,
  notFound,
  type Page,
  type PageRequest,
  paginate,
  Problem,
  settings,
} from '../platform/index.js';
import { ApiKey } from './api-key.entity.js';
import type { NewKey } from './keys.schemas.js';

@Injectable()
export class KeysService implements Authenticator {
  private readonly keys: Repository<ApiKey>;

  constructor(database: DataSource) {
    this.keys = database.getRepository(ApiKey);
  }

  async identify(authorization: string | undefined): Promise<Caller> {
    if (!authorization) return NOBODY;
    const secret = /^Bearer +(\S+)$/i.exec(authorization.trim())?.[1];
    if (!secret) throw new Problem(401, 'invalid-key', 'The Authorization header must read "Bearer KEY".');
    const hash = contentHash(secret);
    const { adminKey } = settings();
    if (adminKey && hash === contentHash(adminKey)) return { ...ADMIN, keyId: 'KALVI_ADMIN_KEY' };
    // Every request comes this way, and the query builder would cost more than the query.
    const [key]: (Caller | undefined)[] = await this.keys.query(
      'SELECT role, owner_id AS "ownerId", id AS "keyId" FROM api_key WHERE hash = $1 AND revoked_at IS NULL',
      [hash],
    );
    if (!key) throw new Problem(401, 'invalid-key', 'The API key is unknown or has been revoked.');
    return key;
  }

  async create({ name, role, ownerId }: NewKey): Promise<ApiKey & { key: string }> {
    const id = randomUUID();
    const key = `kalvi_${randomBytes(32).toString('base64url')}`;
    const row = {
      id,
      name,
      role,
      ownerId: ownerId ?? id,
      hash: contentHash(key),
      createdAt: new Date(),
      revokedAt: null,
    };
    await this.keys.insert(row);
    return { ...row, key };
  }

  /** Makes an admin key if there is no other way to act as admin, and returns its secret. */
  async ensureAdminKey(): Promise<string | undefined> {
    if (settings().adminKey || (await this.keys.existsBy({ role: 'admin', revokedAt: IsNull() }))) return undefined;
    return (await this.create({ name: 'First admin key', role: 'admin', ownerId: ADMIN.ownerId })).key;
  }

  list(page: PageRequest): Promise<Page<ApiKey>> {
    return paginate(this.keys.createQueryBuilder('key'), page);
  }

  async revoke(id: string): Promise<ApiKey> {
    await this.keys.update({ id, revokedAt: IsNull() }, { revokedAt: new Date() });
    const key = await this.keys.findOneBy({ id });
    if (!key) throw notFound('key', id);
    return key;
  }
}
