import type { Antenna } from './antenna.js';

/** The share of the ideal signal-to-noise ratio that sampling and correlation leave, per recorded bit. */
const EFFICIENCY = 0.6;

/** Ten of the usual sixteen channels lie in X band, and six in S band. */
const X_BAND_SHARE = 10 / 16;

export interface PerBand {
  x: number;
  s: number;
}

function sefdJy({ sefdJy, elevationModel }: Antenna['xBand'], sinElevation: number): number {
  if (!elevationModel) return sefdJy;
  const { power, c0, c1 } = elevationModel;
  return sefdJy * Math.max(1, c0 + c1 / sinElevation ** power);
}

export const sefdsJy = (antenna: Antenna, sinElevation: number): PerBand => ({
  x: sefdJy(antenna.xBand, sinElevation),
  s: sefdJy(antenna.sBand, sinElevation),
});

/** SNR = efficiency · flux · √(bits recorded / (SEFD₁ SEFD₂)) */
export class Sensitivity {
  private readonly gain: PerBand;
  private readonly secondsPerUnit: PerBand;

  constructor(dataRateMbps: number, targetSnr: PerBand) {
    const gain = EFFICIENCY ** 2 * dataRateMbps * 1e6;
    this.gain = { x: gain * X_BAND_SHARE, s: gain * (1 - X_BAND_SHARE) };
    this.secondsPerUnit = { x: targetSnr.x ** 2 / this.gain.x, s: targetSnr.s ** 2 / this.gain.s };
  }

  snr(fluxJy: number, sefd1: PerBand, sefd2: PerBand, seconds: number): PerBand {
    return {
      x: fluxJy * Math.sqrt((this.gain.x * seconds) / (sefd1.x * sefd2.x)),
      s: fluxJy * Math.sqrt((this.gain.s * seconds) / (sefd1.s * sefd2.s)),
    };
  }

  /** The time in which a baseline reaches its target in both bands. */
  neededS(fluxJy: number, sefd1: PerBand, sefd2: PerBand): number {
    const { x, s } = this.secondsPerUnit;
    return Math.max(x * sefd1.x * sefd2.x, s * sefd1.s * sefd2.s) / (fluxJy * fluxJy);
  }
}
