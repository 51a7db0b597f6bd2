import type { Warning } from '../../data/diagnostics.js';
import type { SessionSource } from '../../data/session.js';
import { RAD_PER_DEG } from '../../numerics/units.js';

/** Hours and minutes of right ascension, then the declination cut to tenths of a degree, both for B1950. */
const B1950_NAME = /^\d{4}([+-])(\d{3})$/;
/** Fifty years of precession in declination at right ascension 0. */
const PRECESSION_DEG = 0.2784;
/** Half a tenth of a degree, and a little for names given when positions were rough. */
const NAME_TOLERANCE_DEG = 0.06;
const MIN_VOTES = 2;

/** Undefined if the name says nothing about the position. */
function fitsName({ name, raRad }: SessionSource, decRad: number): boolean | undefined {
  const match = B1950_NAME.exec(name);
  if (!match) return undefined;
  const expectedDeg = (Number(match[1] + '1') * (Number(match[2]) + 0.5)) / 10 + PRECESSION_DEG * Math.cos(raRad);
  return Math.abs(decRad / RAD_PER_DEG - expectedDeg) < NAME_TOLERANCE_DEG;
}

/** Reads "−41 25 40" as −41° + 25′ 40″. */
function fromFlooredDegrees(decRad: number): number {
  const magnitudeDeg = -decRad / RAD_PER_DEG;
  return (2 * (magnitudeDeg % 1) - magnitudeDeg) * RAD_PER_DEG;
}

/** 1 if only the other declination fits the name, −1 if only the written one does. */
const vote = (source: SessionSource, otherDecRad: number): number =>
  Number(fitsName(source, otherDecRad) ?? 0) - Number(fitsName(source, source.decRad) ?? 0);

function repairFlooredDegrees(sources: SessionSource[]): Warning[] {
  const southern = sources.filter(({ decRad }) => decRad < 0);
  const votes = southern.reduce((sum, source) => sum + vote(source, fromFlooredDegrees(source.decRad)), 0);
  if (votes < Math.max(MIN_VOTES, southern.length / 4)) return [];
  for (const source of southern) source.decRad = fromFlooredDegrees(source.decRad);
  const message =
    'The header counts the minutes of southern declinations northward, as the names show; they are read so.';
  return [{ code: 'declination-repaired', message }];
}

function repairLostSigns(sources: SessionSource[]): Warning[] {
  const unsigned = sources.filter(
    (source) => source.decRad > 0 && source.decRad < RAD_PER_DEG && vote(source, -source.decRad) > 0,
  );
  return unsigned.map((source) => {
    source.decRad = -source.decRad;
    return {
      code: 'declination-repaired',
      message: `The header drops the minus of the declination of ${source.name}; it is restored.`,
    };
  });
}

/** Mends two faults of converters that would spoil a solution without a source catalogue. The B1950 names expose them. */
export const repairDeclinations = (sources: SessionSource[]): Warning[] => [
  ...repairFlooredDegrees(sources),
  ...repairLostSigns(sources),
];
