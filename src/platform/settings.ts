import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { z } from 'zod';
import type { ContainerLimits } from '../vlbi/formats/containers/limits.js';

const count = (fallback: number, least = 1): z.ZodDefault<z.ZodCoercedNumber> =>
  z.coerce.number().int().min(least).default(fallback);
const amount = (fallback: number): z.ZodDefault<z.ZodCoercedNumber> => z.coerce.number().positive().default(fallback);
const path = z.string().overwrite((text) => resolve(text));

/** Each setting is read from the environment variable of its name: `dataDir` from KALVI_DATA_DIR. */
const settingsSchema = z.object({
  host: z.string().default('127.0.0.1'),
  port: z.coerce.number().int().min(0).max(65_535).default(8080),
  dataDir: path.prefault('.kalvi'),
  adminKey: z.string().regex(/^\S+$/, 'A key holds no blanks').optional(),
  aprioriDir: path.optional(),
  aprioriSources: z.string().optional(),
  databaseUrl: z.url({ protocol: /^postgres(ql)?$/, error: 'Expected postgres://USER@HOST/DATABASE' }).optional(),
  redisUrl: z.url({ protocol: /^rediss?$/, error: 'Expected redis://HOST:PORT' }).optional(),
  closedArchive: z.stringbool().default(false),
  exampleSession: z.stringbool().default(true),
  logLevel: z.enum(['debug', 'info', 'warn', 'error', 'silent']).default('info'),
  trustedProxies: count(0, 0),
  concurrentJobs: count(Math.min(availableParallelism(), 4), 0),
  jobTimeLimitSeconds: amount(3600),
  jobMemoryLimitMb: count(4096),
  jobAttempts: count(5),
  jobLeaseSeconds: amount(15),
  shutdownGraceSeconds: z.coerce.number().min(0).default(5),
  maxUploadMb: z.coerce.number().positive().max(250).default(200),
  maxJsonMb: amount(16),
  maxUnpackedMb: amount(512),
  maxArchiveEntries: count(20_000),
  maxGraphqlDepth: count(12),
  maxGraphqlCost: count(500_000),
  maxRequestsPerMinute: count(30_000),
});

export type Settings = z.infer<typeof settingsSchema>;

export const SETTING_NAMES = settingsSchema.keyof().options;

export const variableOf = (setting: keyof Settings): string =>
  `KALVI_${setting.replace(/[A-Z]/g, '_$&').toUpperCase()}`;

/** An empty variable counts as unset. */
export function readSettings(environment: NodeJS.ProcessEnv): Settings {
  const given = SETTING_NAMES.map((name) => [name, environment[variableOf(name)]?.trim() || undefined]);
  const result = settingsSchema.safeParse(Object.fromEntries(given));
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw new Error(`${variableOf(issue.path[0] as keyof Settings)} is not valid. ${issue.message}.`);
}

let current: Settings | undefined;

/** The settings of this process. */
export const settings = (): Settings => (current ??= readSettings(process.env));

export const BYTES_PER_MB = 1024 * 1024;

export const containerLimits = (): ContainerLimits => ({
  maxUnpackedBytes: Math.round(settings().maxUnpackedMb * BYTES_PER_MB),
  maxEntries: settings().maxArchiveEntries,
});
