import { isoToMjd } from '../../data/frame-motion.js';
import type { FrameResult, FrameStation } from '../../data/frame.js';
import { DAYS_PER_YEAR } from '../../numerics/units.js';
import { epochFromMjd } from '../../time/epoch.js';
import { formatSinexEpoch, isCdpCode, SOFTWARE_NAME, textField } from '../sinex/index.js';
import { type FrameExportOptions, framePieces, type Piece } from './pieces.js';

const HEADING = [
  'DOMES NB. SITE NAME        TECH. ID.        X/Vx       Y/Vy         Z/Vz         Sigmas            SOLN  DATA_START   DATA_END',
  `${' '.repeat(44)}-----------------------m/m/y---------------------`,
  '-'.repeat(128),
];

const MJD_OF_2000 = 51_544;

const limit = (mjd: number | undefined): string => formatSinexEpoch(mjd === undefined ? undefined : epochFromMjd(mjd));

const columns = (values: readonly number[], decimals: number, width: number): string =>
  values.map((value) => ` ${value.toFixed(decimals).padStart(width)}`).join('');

function pieceLines(station: FrameStation, piece: Piece, solution: number | undefined, yearsAhead: number): string[] {
  const domes = textField(station.domes ?? '---------', 9);
  const identity = `${domes} ${textField(station.name, 16)}VLBI  ${isCdpCode(station.cdpCode) ? station.cdpCode : '----'}`;
  const velocity = piece.velocityMPerYear.map((part) => Number(part.toFixed(5)));
  // The position makes up for the rounding of the velocity, so that the line is right where the data are.
  const positionM = piece.positionM.map((part, k) => part + (piece.velocityMPerYear[k] - velocity[k]) * yearsAhead);
  const validity = solution ? ` ${String(solution).padStart(2)} ${limit(piece.startMjd)} ${limit(piece.endMjd)}` : '';
  const velocitySigmas = piece.sigmaMPerYear.map((sigma) => ` ${sigma.toFixed(5).replace(/^0/, '')}`).join('');
  return [
    identity + columns(positionM, 4, 13) + columns(piece.sigmaM, 4, 6) + validity,
    domes.padEnd(identity.length) + columns(velocity, 5, 13) + velocitySigmas,
  ];
}

/** The layout of the ITRF's station lists. The site name is the IVS name. */
export function writeFrameSsc(result: FrameResult, options: FrameExportOptions & { name?: string } = {}): string {
  // The title can only give the epoch as a year, which readers count in different ways unless it is whole.
  const year = Math.round(2000 + (isoToMjd(result.frame.epoch) - MJD_OF_2000) / DAYS_PER_YEAR);
  const epoch = `${year}-01-01T00:00:00Z`;
  const lines = framePieces({ ...result, frame: { ...result.frame, epoch } }, options).flatMap(({ station, pieces }) =>
    pieces.flatMap((piece, i) => {
      const yearsAhead = ((piece.firstMjd + piece.lastMjd) / 2 - isoToMjd(epoch)) / DAYS_PER_YEAR;
      return pieceLines(station, piece, pieces.length > 1 ? i + 1 : undefined, yearsAhead);
    }),
  );
  const name = `${SOFTWARE_NAME.toUpperCase()} ${textField(options.name ?? '', 80)}`.trim();
  const title = `${name} STATION POSITIONS AT EPOCH ${year}.0 AND VELOCITIES`;
  const subtitle = `${' '.repeat(44)}VLBI STATIONS${result.frame.simulated ? ', SIMULATED' : ''}`;
  return [title, subtitle, '', '', ...HEADING, ...lines, ''].join('\n');
}
