import { InputError } from '../../data/diagnostics.js';
import { isoToMjd, positionOf } from '../../data/frame-motion.js';
import type { Frame, FrameResult } from '../../data/frame.js';
import { RAD_PER_DEG, RAD_PER_MAS } from '../../numerics/units.js';
import { type Epoch, epochFromIso, epochFromMjd } from '../../time/epoch.js';
import * as sinex from '../sinex/index.js';
import { type FrameExportOptions, framePieces, type Piece, type StationPieces } from './pieces.js';

type Site = StationPieces & sinex.SiteCode;

const MOST_PARAMETERS = 99_999;
const MOST_SOLUTIONS = 9999;
const EXPLANATION =
  'Positions and velocities of the monuments. SOLUTION/DISCONTINUITY says when each solution is valid. ' +
  'No post-seismic model is to be added.';

const optionalEpoch = (mjd: number | undefined): Epoch | undefined =>
  mjd === undefined ? undefined : epochFromMjd(mjd);

function stationEntries({ station, pieces, code, point }: Site, epoch: Epoch): sinex.ParameterEntry[] {
  const types = ['STAX', 'STAY', 'STAZ', 'VELX', 'VELY', 'VELZ'] as const;
  const constraint = station.inDatum ? 1 : 2;
  return pieces.flatMap((piece, i) => {
    const [values, sigmas] = [
      [...piece.positionM, ...piece.velocityMPerYear],
      [...piece.sigmaM, ...piece.sigmaMPerYear],
    ];
    return types.map((type, k) => ({
      type,
      code,
      point,
      solution: i + 1,
      epoch,
      constraint,
      value: values[k],
      sigma: sigmas[k],
    }));
  });
}

function sourceEntries({ sources }: Frame, epoch: Epoch): sinex.ParameterEntry[] {
  return sources.flatMap((source, i): sinex.ParameterEntry[] => {
    const shared = { ...sinex.sourceCode(i), epoch, constraint: source.inDatum ? 1 : 2 } as const;
    const [raRad, decRad] = [source.raDeg * RAD_PER_DEG, source.decDeg * RAD_PER_DEG];
    return [
      { ...shared, type: 'RS_RA', value: raRad, sigma: (source.sigmaRaCosDecMas * RAD_PER_MAS) / Math.cos(decRad) },
      { ...shared, type: 'RS_DE', value: decRad, sigma: source.sigmaDecMas * RAD_PER_MAS },
    ];
  });
}

function discontinuityBlock(sites: Site[], { breaks }: Frame): string {
  const lines = sites.flatMap(({ station, pieces, code, point }) => {
    const cause = ({ endMjd, endsAtBreak }: Piece): string =>
      (endsAtBreak && breaks.find((one) => one.station === station.name && isoToMjd(one.epoch) === endMjd)?.kind) || '';
    return pieces.map((piece, i) => {
      const [start, end] = [piece.startMjd, piece.endMjd].map((mjd) => sinex.formatSinexEpoch(optionalEpoch(mjd)));
      return ` ${code} ${point.padStart(2)} ${String(i + 1).padStart(4)} R ${start} ${end} ${cause(piece)}`.trimEnd();
    });
  });
  return sinex.formatBlock('SOLUTION/DISCONTINUITY', lines, 'CODE PT SOLN T _DATA_START_ __DATA_END__ COMMENTS');
}

function siteBlocks(sites: Site[]): string[] {
  const spans = sites.flatMap(({ pieces, code, point }) =>
    pieces.map(({ firstMjd, lastMjd }, i) => ({
      code,
      point,
      solution: i + 1,
      first: epochFromMjd(firstMjd),
      last: epochFromMjd(lastMjd),
    })),
  );
  return [
    sinex.siteIdBlock(
      sites.map(({ station, code, point }) => ({ ...station, code, point, positionM: positionOf(station) })),
    ),
    sinex.eccentricityBlock(sites),
    sinex.epochsBlock(spans),
  ];
}

/** Positions, velocities and any sources as SINEX 2.02, with their formal errors but no matrix. */
export function writeFrameSinex(result: FrameResult, options: FrameExportOptions & sinex.SinexHeader = {}): string {
  const { frame } = result;
  const codes = sinex.assignSiteCodes(frame.stations);
  const sites = framePieces(result, options).map((one): Site => ({ ...one, ...codes.get(one.station.name)! }));
  const epoch = epochFromIso(frame.epoch);
  const entries = [...sites.flatMap((site) => stationEntries(site, epoch)), ...sourceEntries(frame, epoch)];
  if (entries.length > MOST_PARAMETERS || sites.some(({ pieces }) => pieces.length > MOST_SOLUTIONS)) {
    const reason = 'SINEX cannot number that many pieces. Allow a larger tolerance, or export SSC or CSV.';
    throw new InputError('too-many-pieces', reason, { field: 'toleranceMm' });
  }
  const hasSources = frame.sources.length > 0;
  const [start, end] = [epochFromIso(frame.start), epochFromIso(frame.end)];
  const contents = hasSources ? ['S', 'C'] : ['S'];
  const method = frame.method === 'kalman' ? 'Kalman filter' : 'stacking';
  const input = `${frame.sessions} ${frame.simulated ? 'SIMULATED ' : ''}sessions`;
  const sources = frame.sources.map((source) => ({ ...source, iersName: source.name, defining: source.inDatum }));
  return sinex.formatFile(
    sinex.headerLine(options, { start, end, parameterCount: entries.length, constraint: 1, contents }),
    [
      sinex.referenceBlock(options, `Reference frame by ${method}`, input),
      sinex.formatBlock('FILE/COMMENT', sinex.commentLines([EXPLANATION, ...(options.comments ?? [])])),
      ...(hasSources ? [sinex.sourceIdBlock(sources)] : []),
      ...siteBlocks(sites),
      sinex.parameterBlock('SOLUTION/ESTIMATE', entries),
      discontinuityBlock(sites, frame),
    ],
  );
}
