import { existsSync, readFileSync } from 'node:fs';
import { z } from 'zod';
import { PRODUCT_KINDS, type ProductKind } from '../../vlbi/apriori/product-kinds.js';
import { InputError } from '../../vlbi/data/diagnostics.js';
import { isoEpochField, parseOptions } from '../../vlbi/data/option-fields.js';
import { inFile } from '../../vlbi/formats/in-file.js';
import { readJson } from '../../vlbi/formats/json.js';
import { quoted } from '../../vlbi/formats/text.js';
import { epochFromCalendar, epochFromDate, epochFromIso, epochFromMjd, toIso } from '../../vlbi/time/epoch.js';
import { PROVIDER_SOURCES } from './providers.js';

const hasNoCredentials = (url: string): boolean =>
  !URL.canParse(url) || !(new URL(url).username || new URL(url).password);

const sourceSchema = z.strictObject({
  kind: z.enum(PRODUCT_KINDS),
  url: z
    .url({ protocol: /^https?$/, error: 'Expected an http or https address' })
    .refine(hasNoCredentials, 'An address cannot hold a password'),
});

export type ProductSource = z.infer<typeof sourceSchema>;

/** The word "providers", JSON text, or the name of a JSON file. */
export function readSources(setting: string): ProductSource[] {
  if (setting === 'providers') return PROVIDER_SOURCES;
  const isText = /^\s*[[{]/.test(setting);
  if (!isText && !existsSync(setting)) {
    const reason = `The sources must be "providers", JSON text or a JSON file, and there is no file ${quoted(setting)}.`;
    throw new InputError('invalid-option', reason);
  }
  const read = (): ProductSource[] =>
    parseOptions(z.array(sourceSchema).min(1), readJson(isText ? setting : readFileSync(setting)));
  return inFile(isText ? 'sources' : setting, read);
}

const RECENT_DAYS = 7;
const MOST_DAYS = 100;

export const syncOptionsSchema = z.strictObject({
  kinds: z.array(z.enum(PRODUCT_KINDS)).optional().describe('Only the addresses of these kinds'),
  from: isoEpochField
    .optional()
    .describe(`The first day for addresses that hold a date; by default ${RECENT_DAYS} days before the last`),
  to: isoEpochField.optional().describe('The last day; by default today'),
  timeoutSeconds: z.number().min(0.1).max(3600).default(120).describe('For one attempt at one file'),
  retries: z.int().min(0).max(8).default(3).describe('After a time-out, a broken connection or a server error'),
});

export type SyncOptions = z.output<typeof syncOptionsSchema>;

export interface Address {
  kind: ProductKind;
  url: string;
  fileName: string;
  /** It is one of a run of daily or yearly files, the latest of which may not be out yet. */
  dated: boolean;
}

function daysOf({ from, to }: SyncOptions, now: Date): number[] {
  const lastMjd = (to ? epochFromIso(to) : epochFromDate(now)).mjd;
  const count = lastMjd - (from ? epochFromIso(from).mjd : lastMjd - RECENT_DAYS) + 1;
  if (count < 1 || count > MOST_DAYS) {
    throw new InputError('invalid-option', `From the first day to the last must be 1 to ${MOST_DAYS} days.`, {
      field: 'from',
    });
  }
  return Array.from({ length: count }, (_, index) => lastMjd - count + 1 + index);
}

const PLACEHOLDER = /\{(yyyy|mm|dd|doy|hh)\}/g;

function urlsOfDay(template: string, mjd: number): string[] {
  const [yyyy, mm, dd] = toIso(epochFromMjd(mjd)).split(/[-T]/);
  const doy = String(mjd - epochFromCalendar(Number(yyyy), 1, 1).mjd + 1).padStart(3, '0');
  return ['00', '06', '12', '18'].map((hh) =>
    template.replace(PLACEHOLDER, (_, name: string) => ({ yyyy, mm, dd, doy, hh })[name]!),
  );
}

function fileNameOf(url: string, kind: ProductKind): string {
  const last = new URL(url).pathname.split('/').at(-1)!;
  return (
    last
      .replace(/[^\w.+-]/g, '_')
      .replace(/^\.+|\.(gz|Z)$/g, '')
      .slice(-200) || kind
  );
}

/** Every file that the options ask for. */
export function listAddresses(sources: ProductSource[], options: SyncOptions, now = new Date()): Address[] {
  const days = daysOf(options, now);
  const wanted = sources.filter(({ kind }) => options.kinds?.includes(kind) ?? true);
  if (wanted.length === 0)
    throw new InputError('invalid-option', 'No address is configured for these kinds.', { field: 'kinds' });
  const addresses = wanted.flatMap(({ kind, url: template }) =>
    days
      .flatMap((mjd) => urlsOfDay(template, mjd))
      .map((url) => ({ kind, url, fileName: fileNameOf(url, kind), dated: url !== template })),
  );
  return [...new Map(addresses.map((address) => [address.url, address])).values()];
}
