import { inFile } from '../in-file.js';
import { readSkedCatalogue, recogniseSkedCatalogue, type SkedCatalogue, type SkedKind } from '../sked/index.js';
import type { ProductFormat } from './product-file.js';

export const skedCatalogue = <Kind extends SkedKind>(kind: Kind): ProductFormat<SkedCatalogue<Kind>> => ({
  name: 'sked',
  recognise: (head) => recogniseSkedCatalogue(head) === kind,
  read(file) {
    const data = inFile(file.name, () => readSkedCatalogue(kind, file.lines));
    const edition = [kind.replace('-', ' '), data.version].filter(Boolean).join(' ');
    return { edition, entries: data.entries.length, warnings: data.warnings, data };
  },
});
