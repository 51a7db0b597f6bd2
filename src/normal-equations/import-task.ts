import { openProducts, type ProductSelection } from '../apriori/product-data.js';
import { defineTask, type TaskContext } from '../platform/compute/task.js';
import { importSinex } from '../vlbi/combination/import-sinex.js';
import type { Warning } from '../vlbi/data/diagnostics.js';
import type { SessionType } from '../vlbi/data/session-span.js';
import { findSolutionCode, sinexText, type SinexSource } from '../vlbi/formats/sinex/index.js';
import { typeOfSession } from './session-type.js';
import { type FileLabel, type PreparedEquations, prepareEquations } from './stored-equations.js';

interface ImportInput extends SinexSource {
  bytes: Uint8Array;
  products: ProductSelection;
  /** Of the series that the file goes into. Its codes win over the file's. */
  label: FileLabel;
}

export const importTask = defineTask(
  import.meta.url,
  'import sinex',
  async (
    { bytes, products, label, ...source }: ImportInput,
    { ask }: TaskContext<string, Uint8Array>,
  ): Promise<{ prepared: PreparedEquations; sessionType: SessionType; warnings: Warning[] }> => {
    const imported = importSinex(bytes, { ...source, products: await openProducts(products, ask) });
    const { equations, constraints, agency, software = 'an unnamed program', contact, warnings } = imported;
    const named = findSolutionCode(source.fileName ?? '');
    const fileLabel: FileLabel = {
      centreCode: label.centreCode ?? named?.centre?.toUpperCase() ?? /^[A-Z0-9]{3}$/i.exec(agency)?.[0] ?? 'XXX',
      solutionCode: label.solutionCode ?? named?.solution,
      contact: label.contact ?? (contact && sinexText(contact).slice(0, 200)),
      description: label.description,
      comments: [
        `Imported from a file of ${sinexText(software).slice(0, 200)}.`,
        ...warnings.map(({ message }) => sinexText(message)),
      ],
    };
    return {
      prepared: prepareEquations(equations, fileLabel, constraints),
      sessionType: typeOfSession(equations),
      warnings,
    };
  },
);
