import { Problem } from '../problem.js';
import { settings } from '../settings.js';

/** Each role may do all that those before it may. */
export const ROLES = ['reader', 'analyst', 'admin'] as const;
export type Role = (typeof ROLES)[number];

export interface Caller {
  role: Role | 'nobody';
  /** Whose private resources the caller sees and creates. Empty for nobody. */
  ownerId: string;
  keyId?: string;
}

export const NOBODY: Caller = { role: 'nobody', ownerId: '' };

/** The service itself, and the holder of the first admin key. */
export const ADMIN: Caller = { role: 'admin', ownerId: 'admin' };

/** For choosing the input of a result: an admin sees everything, but must not sweep in what is private to others. */
export const withoutAdminSight = (caller: Caller): Caller =>
  caller.role === 'admin' ? { ...caller, role: 'analyst' } : caller;

/** Who may call an operation: `anyone` always; `public` unless the archive is closed; else the least role. */
export type AccessRule = 'anyone' | 'public' | Role;

export const ACCESS_DESCRIPTIONS: Record<AccessRule, string> = {
  anyone: 'Needs no key.',
  public: 'Needs no key for what is published, unless the archive is closed.',
  reader: 'Needs a key of any role.',
  analyst: 'Needs the role analyst or admin.',
  admin: 'Needs the role admin.',
};

export function assertAllowed(rule: AccessRule, { role }: Caller): void {
  if (rule === 'anyone' || (rule === 'public' && !settings().closedArchive)) return;
  if (role === 'nobody') {
    throw new Problem(401, 'key-required', 'This needs an API key. Send it as "Authorization: Bearer KEY".');
  }
  if (rule !== 'public' && ROLES.indexOf(role) < ROLES.indexOf(rule)) {
    throw new Problem(403, 'forbidden', `This needs the role ${rule}, and the key has the role ${role}.`);
  }
}

export abstract class Authenticator {
  /** The caller behind an Authorization header. Without one it is nobody; a wrong key is refused. */
  abstract identify(authorization: string | undefined): Promise<Caller>;
}
