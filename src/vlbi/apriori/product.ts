import { createHash } from 'node:crypto';
import { InputError, type Warning } from '../data/diagnostics.js';
import { type ContainerLimits, decompress } from '../formats/containers/index.js';
import { isSinex } from '../formats/products/frame-sinex.js';
import {
  type Head,
  lazy,
  type MjdSpan,
  ProductFile,
  type Reading,
  splitFields,
} from '../formats/products/product-file.js';
import { decodeLines, decodeText, quoted, splitLines } from '../formats/text.js';
import { nearMisses, type ProductData, recogniseFormat } from './product-formats.js';
import type { ProductKind } from './product-kinds.js';

/** One a priori file. It never changes. */
export interface Product<Kind extends ProductKind = ProductKind> {
  /** The SHA-256 of the content, unpacked. */
  readonly id: string;
  readonly kind: Kind;
  readonly format: string;
  readonly fileName: string;
  readonly edition: string;
  readonly span?: MjdSpan;
  readonly entries: number;
  /** Among editions of a kind, the greater list is the better default. */
  readonly preference: readonly number[];
  /** What the reader had to repair or pass over. */
  readonly warnings?: readonly Warning[];
  readonly data: ProductData<Kind>;
}

export const productId = (content: Uint8Array): string => createHash('sha256').update(content).digest('hex');

const LONGEST_EDITION = 100;
const HEAD_BYTES = 65_536;
/** No product has longer lines: those of the VMF3 harmonics have 10,000 characters. */
const LONGEST_LINE = 16_000;

/** What a SINEX file holds shows only in its later blocks, so its head is all of it. */
function readHead(content: Uint8Array): Head {
  const start = decodeLines(content.subarray(0, HEAD_BYTES));
  return (isSinex(start) ? decodeLines(content) : start).filter((line) => line.length <= LONGEST_LINE);
}

const decimals = (line: string): number | undefined => /\.(\d*)$/.exec(line.slice(-30).trimEnd())?.[1].length;

/** A file that stops within its last number would read as another number. */
function endsWithinNumber(text: string, lines: readonly string[]): boolean {
  if (/\s$/.test(text.slice(-1)) || lines.length < 3 || !/[\d.]$/.test(text.slice(-1))) return false;
  const [earlier, previous, last] = lines.slice(-3);
  const usual = decimals(previous);
  const sameLayout = usual === decimals(earlier) && splitFields(last).length === splitFields(previous).length;
  return usual !== undefined && sameLayout && (decimals(last) ?? 0) < usual;
}

function openFile(content: Uint8Array, fileName: string, thorough: boolean): ProductFile {
  const text = decodeText(content);
  const file = new ProductFile(content, splitLines(text), fileName, thorough);
  const overlong = file.lines.findIndex((line) => line.length > LONGEST_LINE);
  if (overlong >= 0)
    throw new InputError('invalid-product', 'The line is too long.', { file: fileName, line: overlong + 1 });
  if (endsWithinNumber(text, file.lines)) file.fail('The file is cut off within its last number.');
  return file;
}

function open(content: Uint8Array, fileName: string, thorough: boolean): Product | undefined {
  const found = recogniseFormat(readHead(content), fileName);
  if (!found) return undefined;
  const id = lazy(() => productId(content));
  const reading = lazy(() => found.format.read(openFile(content, fileName, thorough)) as Reading<Product['data']>);
  if (thorough) reading();
  return {
    kind: found.kind,
    format: found.format.name,
    fileName,
    get id() {
      return id();
    },
    get edition() {
      return reading()
        .edition.replace(/\p{Cc}/gu, ' ')
        .slice(0, LONGEST_EDITION);
    },
    get span() {
      return reading().span;
    },
    get entries() {
      return reading().entries;
    },
    get preference() {
      return reading().preference ?? [];
    },
    get warnings() {
      return reading().warnings;
    },
    get data() {
      return reading().data;
    },
  };
}

/** Recognises unpacked content, and reads no more of it than is asked for. A fault shows when its row is used. */
export const openProduct = (content: Uint8Array, fileName: string): Product | undefined =>
  open(content, fileName, false);

/** For unpacked content that is no product. */
export function whyUnknown(content: Uint8Array): string {
  const head = readHead(content);
  const first = head.find((line) => line.trim());
  if (first === undefined) return 'The file holds no text.';
  if (/^\s*<(!doctype|html|head|\?xml)/i.test(first)) return 'This is a web page, not an a priori product.';
  return [
    `This is not an a priori product of a known format. It starts with ${quoted(first)}.`,
    ...nearMisses(head),
  ].join(' ');
}

/** Recognises a product by its content, packed or not, and checks every row of it. */
export function parseProduct(bytes: Uint8Array, fileName = '', limits?: ContainerLimits): Product {
  const content = decompress(bytes, limits);
  const product = open(content, fileName, true);
  if (product) return product;
  throw new InputError('unknown-product', whyUnknown(content), { file: fileName, line: 1 });
}
