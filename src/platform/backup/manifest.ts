import { z } from 'zod';

/*
 * A backup is a tar archive of manifest.json and, for each table, its rows in Postgres's COPY text format, gzipped.
 * It holds no schema: the migrations that the manifest names make that again, on any later version.
 */
export const MANIFEST_FILE = 'manifest.json';

export const manifestSchema = z.object({
  format: z.literal('kalvi-backup'),
  formatVersion: z.literal(1),
  kalviVersion: z.string(),
  createdAt: z.string(),
  migrations: z.array(z.string()),
  tables: z.array(z.object({ name: z.string().regex(/^\w+$/), columns: z.array(z.string()), rows: z.int() })),
  sequences: z.array(z.object({ name: z.string(), value: z.string() })),
});

export type Manifest = z.infer<typeof manifestSchema>;
export type TableEntry = Manifest['tables'][number];

export const fileOfTable = ({ name }: Pick<TableEntry, 'name'>): string => `${name}.copy.gz`;

export const identifier = (name: string): string => `"${name.replaceAll('"', '""')}"`;

export const copyTarget = ({ name, columns }: Omit<TableEntry, 'rows'>): string =>
  `${identifier(name)} (${columns.map(identifier).join(', ')})`;

export const describeBackup = ({ tables, createdAt }: Manifest): string =>
  `${tables.reduce((sum, { rows }) => sum + rows, 0)} rows in ${tables.length} tables, as of ${createdAt}`;
