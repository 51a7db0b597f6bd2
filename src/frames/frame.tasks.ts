// The work on frames that runs in a compute process. Nothing here loads Nest.
import { type CheckedProduct, checkProduct, openProducts, type ProductSelection } from '../apriori/product-data.js';
import { openEquations, openOutline } from '../normal-equations/stored-equations.js';
import { defineTask, type TaskContext } from '../platform/compute/task.js';
import { findEditions } from '../vlbi/apriori/editions.js';
import type { ProductSet } from '../vlbi/apriori/product-set.js';
import { InputError, type Warning } from '../vlbi/data/diagnostics.js';
import { mjdToIso } from '../vlbi/data/frame-motion.js';
import type { Frame, FrameResult } from '../vlbi/data/frame.js';
import { parseOptions } from '../vlbi/data/option-fields.js';
import type { ContainerLimits } from '../vlbi/formats/containers/index.js';
import * as formats from '../vlbi/formats/frame-export/index.js';
import { compareFrames } from '../vlbi/frames/compare-frames.js';
import { filterFrame } from '../vlbi/frames/filter-frame.js';
import { frameOptionsSchema } from '../vlbi/frames/frame-options.js';
import { type FrameView, viewOfFrame, viewOfProducts } from '../vlbi/frames/frame-view.js';
import * as fromEquations from '../vlbi/frames/positions-from-equations.js';
import { readPositions } from '../vlbi/frames/read-positions.js';
import type { SessionPositions } from '../vlbi/frames/session-positions.js';

/** The answer has one entry for each id. */
export interface ContentQuestion {
  part: 'product' | 'file' | 'outline' | 'numbers';
  ids: string[];
}

type Context = TaskContext<ContentQuestion, Uint8Array[]>;

export interface FrameTaskInput {
  normalEquationsIds: string[];
  files: { id: string; fileName: string }[];
  products: ProductSelection;
  options: unknown;
  limits: ContainerLimits;
}

const OUTLINES_PER_QUESTION = 100;
/** The share of the progress that reading takes. */
const READING = 0.4;

const fetchOne = async ({ ask }: Context, part: ContentQuestion['part'], id: string): Promise<Uint8Array> =>
  (await ask({ part, ids: [id] }))[0];

const productsOf = (selection: ProductSelection, context: Context): Promise<ProductSet> =>
  openProducts(selection, (id) => fetchOne(context, 'product', id));

/** The matrix is fetched only where the estimates will not do. Equations that cannot be solved do not stop the rest. */
async function archivedPositions(
  ids: string[],
  kind: fromEquations.CovarianceKind,
  context: Context,
  warnings: Warning[],
): Promise<SessionPositions[]> {
  const sessions: SessionPositions[] = [];
  for (let first = 0; first < ids.length; first += OUTLINES_PER_QUESTION) {
    const outlines = await context.ask({ part: 'outline', ids: ids.slice(first, first + OUTLINES_PER_QUESTION) });
    for (const [i, packed] of outlines.entries()) {
      context.onProgress((READING * (first + i)) / ids.length, 'Reading the sessions');
      const outline = openOutline(packed);
      const needsMatrix = kind === 'full' || !fromEquations.hasPositionEstimates(outline);
      const numbers = needsMatrix && (await fetchOne(context, 'numbers', ids[first + i]));
      try {
        sessions.push(
          numbers
            ? fromEquations.positionsFromEquations(openEquations({ outline: packed, numbers }).equations, kind)
            : fromEquations.positionsFromEstimates(outline),
        );
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        warnings.push({ code: 'session-unusable', message: `${outline.sessionName} is left out. ${error.message}` });
      }
    }
  }
  return sessions;
}

export const frameTask = defineTask(import.meta.url, 'frame', async (input: FrameTaskInput, context: Context) => {
  const { covariance } = parseOptions(frameOptionsSchema, input.options);
  const products = await productsOf(input.products, context);
  const warnings: Warning[] = [];
  const parts = [await archivedPositions(input.normalEquationsIds, covariance, context, warnings)];
  for (const { id, fileName } of input.files) {
    parts.push(
      readPositions(await fetchOne(context, 'file', id), { fileName, covariance, products, limits: input.limits }),
    );
  }
  const result = filterFrame(parts.flat(), products, input.options, (fraction, stage) =>
    context.onProgress(READING + (1 - READING) * fraction, stage),
  );
  result.frame.warnings.unshift(...warnings);
  return result;
});

export const checkPositionsTask = defineTask(
  import.meta.url,
  'check positions',
  ({ bytes, ...source }: { bytes: Uint8Array; fileName?: string; limits: ContainerLimits }) => {
    const sessions = readPositions(bytes, source);
    const stationNames = [...new Set(sessions.flatMap(({ stations }) => stations.map(({ name }) => name)))].sort();
    if (stationNames.length === 0) throw new InputError('no-positions', 'The file has no estimated station positions.');
    const [start, end] = [sessions[0], sessions[sessions.length - 1]].map(({ mjd }) => mjdToIso(mjd));
    return { sessions: sessions.length, stationNames, start, end };
  },
);

export interface ExportRequest extends formats.FrameExportOptions {
  result: FrameResult;
  name: string;
}

const WRITERS = {
  'frame.json': ({ result }: ExportRequest) => `${JSON.stringify(result.frame, null, 2)}\n`,
  'frame.snx': ({ result, name, toleranceMm }: ExportRequest) =>
    formats.writeFrameSinex(result, { toleranceMm, description: name }),
  'frame.ssc': ({ result, ...options }: ExportRequest) => formats.writeFrameSsc(result, options),
  'frame.csv': ({ result, ...options }: ExportRequest) => formats.writeFrameCsv(result, options),
  'series.csv': ({ result }: ExportRequest) => formats.writeFrameSeriesCsv(result.series),
  'residuals.csv': ({ result }: ExportRequest) => formats.writeFrameResidualsCsv(result.series),
};

export type ExportFile = keyof typeof WRITERS;

export const exportTask = defineTask(import.meta.url, 'export frame', (request: ExportRequest & { file: ExportFile }) =>
  WRITERS[request.file](request),
);

export const productTask = defineTask(import.meta.url, 'frame as product', (request: ExportRequest): CheckedProduct => {
  const fileName = `${request.name.replace(/[^\w.-]+/g, '-')}.ssc`;
  return checkProduct({ bytes: Buffer.from(WRITERS['frame.ssc'](request)), fileName });
});

/** One of ours, or an a priori frame. */
export type ComparedFrame = { frame: Frame } | { products: ProductSelection; edition?: string };

async function viewOf(compared: ComparedFrame, context: Context): Promise<FrameView> {
  if ('frame' in compared) return viewOfFrame(compared.frame);
  const { edition } = compared;
  const products = (await productsOf(compared.products, context)).withEditions({ editions: edition ? [edition] : [] });
  const isFrame =
    !edition || findEditions(products.products, [edition]).some(({ kind }) => kind === 'terrestrial-frame');
  const view = isFrame && viewOfProducts(products);
  if (view) return view;
  throw new InputError(
    'no-reference-frame',
    edition ? `"${edition}" is not a terrestrial frame.` : 'No a priori frame is loaded.',
  );
}

export const comparisonTask = defineTask(
  import.meta.url,
  'compare frames',
  async ({ from, to, options }: { from: ComparedFrame; to: ComparedFrame; options: unknown }, context: Context) =>
    compareFrames(await viewOf(from, context), await viewOf(to, context), options),
);
