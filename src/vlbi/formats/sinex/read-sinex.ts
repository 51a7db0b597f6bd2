import type { Warning } from '../../data/diagnostics.js';
import type { NormalSource, NormalStation } from '../../data/normal-equations.js';
import { ZERO_VECTOR } from '../../numerics/vector3.js';
import { addSeconds, type Epoch, secondsBetween, toIso } from '../../time/epoch.js';
import { decompress } from '../containers/index.js';
import type { ContainerLimits } from '../containers/limits.js';
import { inFile } from '../in-file.js';
import { decodeText, quoted } from '../text.js';
import { dataLines, findBlock, readBlocks, type SinexBlock, sinexError, type SinexLine } from './blocks.js';
import { findDatabaseName } from './file-names.js';
import { readConstraints, readCovariance, readMatrix, readVector } from './read-matrices.js';
import { type ListedParameter, listParameters } from './read-parameters.js';
import { readSources, readSpanRows, readStatistics } from './read-rows.js';
import { readStations, type StationListing } from './read-stations.js';
import type { SinexConstraint, SinexFile, SinexParameter } from './sinex-file.js';
import { parseSinexEpoch } from './time.js';
import { FACTS, isSourceType, POSITION_TYPES } from './vocabulary.js';
import { SOFTWARE_NAME } from './write-parts.js';

export interface SinexSource {
  fileName?: string;
  limits?: ContainerLimits;
}

/** What follows a keyword in FILE/REFERENCE or a label in FILE/COMMENT, with continuation lines joined. */
function entryOf(block: SinexBlock | undefined, keyword: string): string | undefined {
  const lines = dataLines(block).filter(({ text }) => text.startsWith(` ${keyword}`));
  return lines.length > 0 ? lines.map(({ text }) => text.slice(keyword.length + 1).trim()).join(' ') : undefined;
}

/** From the first line; GASV leaves it out there, so the stations' epochs serve too. */
function dataSpan(header: SinexLine, blocks: SinexBlock[]): { start: Epoch; end: Epoch } {
  const [start, end] = header.text.split(/\s+/).slice(5, 7).map(parseSinexEpoch);
  if (start && end && secondsBetween(start, end) >= 0) return { start, end };
  const epochs = readSpanRows(findBlock(blocks, 'SOLUTION/EPOCHS'))
    .flatMap(({ first, last }) => [first ?? [], last ?? []].flat())
    .sort((a, b) => secondsBetween(b, a));
  if (epochs.length === 0) throw sinexError('Neither this line nor SOLUTION/EPOCHS dates the data.', header.line);
  return { start: epochs[0], end: epochs.at(-1)! };
}

/** Names each parameter's owner, and moves positions from the monument to the reference point. */
function ownParameters(
  listed: ListedParameter[],
  { stations, owners }: StationListing,
  sources: Map<string, NormalSource>,
): SinexParameter[] {
  return listed.map((parameter) => {
    const { type, solution, epoch, apriori, estimate, sigma, constraint, row } = parameter;
    const station = owners.has(parameter) ? stations[owners.get(parameter)!] : undefined;
    const source = isSourceType(type) ? (sources.get(row.code) ?? sources.get(row.code.padStart(4, '0'))) : undefined;
    if (isSourceType(type) && !source)
      throw sinexError(`The source ${quoted(row.code)} is not in SOURCE/ID.`, row.line);
    const offset = station?.eccentricityM[POSITION_TYPES.findIndex((position) => position === type)] ?? 0;
    const moved = (value?: number): number | undefined => (value === undefined ? undefined : value + offset);
    const owner = station?.name ?? source?.iersName ?? '';
    return { type, owner, solution, epoch, apriori: moved(apriori), estimate: moved(estimate), sigma, constraint };
  });
}

/** The stations under the file's translation constraint, else those marked as constrained, else all. */
function foreignDatum(listed: ListedParameter[], listing: StationListing, constraints: SinexConstraint[]): string[] {
  const positions = listed.filter((parameter) => listing.owners.has(parameter));
  const translated = constraints.filter(({ label }) => label === 'NNT_POS').flatMap(({ indices }) => indices);
  const candidates = [translated.map((index) => listed[index]), positions.filter((p) => (p.constraint ?? 2) < 2)];
  const chosen = candidates.find((parameters) => parameters.length > 0) ?? positions;
  return chosen.flatMap((parameter) => listing.stations[listing.owners.get(parameter) ?? -1]?.name ?? []);
}

function placeStations({ stations }: StationListing, datum: string[], warnings: Warning[]): NormalStation[] {
  const unplaced = stations.filter((station) => !station.positionM).map((station) => station.name);
  if (unplaced.length > 0) {
    const message = `The file gives no position for ${unplaced.join(', ')}; zeros stand in its place.`;
    warnings.push({ code: 'station-without-position', message });
  }
  const inDatum = new Set(datum);
  return stations.map((s) => ({ ...s, positionM: s.positionM ?? ZERO_VECTOR, inDatum: inDatum.has(s.name) }));
}

function normalBlocks(blocks: SinexBlock[]): { matrix: SinexBlock; vector: SinexBlock } | undefined {
  const matrix = findBlock(blocks, 'SOLUTION/NORMAL_EQUATION_MATRIX', 'SOLUTION/DECOMPOSED_NORMAL_MATRIX');
  const vector = findBlock(blocks, 'SOLUTION/NORMAL_EQUATION_VECTOR', 'SOLUTION/DECOMPOSED_NORMAL_VECTOR');
  if (matrix && vector) return { matrix, vector };
  const alone = matrix ?? vector;
  if (alone) throw sinexError(`${alone.name} comes without its ${matrix ? 'vector' : 'matrix'}.`, alone.line);
  return undefined;
}

function readNormals(blocks: SinexBlock[], size: number): SinexFile['normals'] {
  const found = normalBlocks(blocks);
  if (!found) return undefined;
  const loading = blocks.find((b) => b.name === 'SOLUTION/NORMAL_CALIBRATION' && b.qualifiers[0] === 'LOADING_EFFECT');
  const loadingVector = loading && readVector(loading, size);
  const matrix = readMatrix(found.matrix, size);
  for (let i = 0; i < size; i++) {
    if (matrix[i * size + i] < 0)
      throw sinexError(`The diagonal is negative at parameter ${i + 1}.`, found.matrix.line);
  }
  // VieVS writes the block, full of zeros, also where it applied no loading.
  return {
    matrix,
    vector: readVector(found.vector, size),
    loadingVector: loadingVector?.some(Boolean) ? loadingVector : undefined,
  };
}

function readContent(header: SinexLine, blocks: SinexBlock[], fileName = ''): SinexFile {
  const [reference, comment] = [findBlock(blocks, 'FILE/REFERENCE'), findBlock(blocks, 'FILE/COMMENT')];
  const software = entryOf(reference, 'SOFTWARE');
  const ours = software?.startsWith(SOFTWARE_NAME) ?? false;
  const fact = (label: string): string | undefined => (ours ? entryOf(comment, `${label}:`) : undefined);
  const { start, end } = dataSpan(header, blocks);
  const hasNormalEquations = normalBlocks(blocks) !== undefined;
  const listed = listParameters(blocks, addSeconds(start, secondsBetween(start, end) / 2), hasNormalEquations);
  const listing = readStations(blocks, listed, { start, end }, ours);
  const sources = readSources(findBlock(blocks, 'SOURCE/ID'));
  const { constraints, innerConstraints } = readConstraints(blocks, listed.length);
  const datum = fact(FACTS.datumStations)?.split(' ') ?? foreignDatum(listed, listing, constraints);
  const input = entryOf(reference, 'INPUT') ?? '';
  const warnings: Warning[] = [];
  const named = fact(FACTS.session) ?? findDatabaseName(input) ?? findDatabaseName(fileName);
  const sessionName = named ?? toIso(start).slice(0, 10).replaceAll('-', '');
  if (!named && hasNormalEquations) {
    const message = `Neither the file nor its name gives the session's database name. The date ${sessionName} serves as one.`;
    warnings.push({ code: 'session-unnamed', message });
  }
  return {
    agency: header.text.split(/\s+/)[2] ?? '',
    software,
    contact: entryOf(reference, 'CONTACT'),
    sessionName,
    simulated: fact(FACTS.simulated) !== undefined || /\bSIMULATED\b/.test(input),
    start,
    end,
    stations: placeStations(listing, datum, warnings),
    sources: [...sources.values()],
    parameters: ownParameters(listed, listing, sources),
    statistics: readStatistics(findBlock(blocks, 'SOLUTION/STATISTICS')),
    constraints,
    innerConstraints,
    totalNutation: /total nutation/i.test(findBlock(blocks, 'NUTATION/DATA')?.body ?? ''),
    hasNormalEquations,
    warnings,
  };
}

/** Reads SINEX 2.00 to 2.10 as Kalvi, Calc/Solve, VieVS and GASV write it, compressed or not. */
export function readSinex(bytes: Uint8Array, { fileName, limits }: SinexSource = {}): SinexFile {
  const { header, blocks } = inFile(fileName, () => readBlocks(decodeText(decompress(bytes, limits))));
  const content = inFile(fileName, () => readContent(header, blocks, fileName?.split(/[\\/]/).at(-1)));
  const size = content.parameters.length;
  const estimateBlock = findBlock(blocks, 'SOLUTION/MATRIX_ESTIMATE');
  let normals: SinexFile['normals'];
  let covariance: SinexFile['covariance'];
  return {
    ...content,
    get normals() {
      return (normals ??= inFile(fileName, () => readNormals(blocks, size)));
    },
    get covariance() {
      return (covariance ??= estimateBlock && inFile(fileName, () => readCovariance(estimateBlock, size)));
    },
  };
}
