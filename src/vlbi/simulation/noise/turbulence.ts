// Turbulent wet refractivity in frozen flow (Treuhaft and Lanyi 1987), with the structure function
//   D(r) = Cn² r^(2/3) / (1 + (r/L)^(2/3)).
// The field is a sum of plane waves with random directions and phases. Each wave is integrated along a ray in closed
// form, so a delay is a function of place, time and direction alone: it does not depend on the schedule, goes on
// across sessions, and is shared by neighbouring antennas.
import { dot, type Vector3 } from '../../numerics/vector3.js';
import type { RandomStream } from '../random.js';

/** Wavenumbers in rad/m, and how many waves lie between them. Most are where scans can tell them apart. */
const BANDS: [from: number, to: number, waves: number][] = [
  [1e-9, 1e-5, 96],
  [1e-5, 1e-4, 96],
  [1e-4, 1e-2, 640],
  [1e-2, 1e-1, 128],
];

/**
 * The share of the variance at wavenumbers above k, with x = k L. The covariance 1/(1 + (r/L)^(2/3)) is a mixture of
 * 1/(1 + r²/ℓ²) over u = ln(ℓ²/L²) with the weight sin(π/3) / (π (2 cosh(u/3) + 1)), and each of those has the share
 * (1 + kℓ) exp(−kℓ) above k.
 */
function varianceAbove(x: number): number {
  const step = 0.5;
  let share = 0;
  for (let u = -90; u < 40; u += step) {
    const kl = x * Math.exp(u / 2);
    share += ((1 + kl) * Math.exp(-kl)) / (2 * Math.cosh(u / 3) + 1);
  }
  return (share * step * Math.sin(Math.PI / 3)) / Math.PI;
}

interface Wave {
  /** Up, east and north. */
  wavenumber: Vector3;
  phase: number;
  /** For a structure constant of 1. */
  amplitude: number;
}

const GOLDEN_FRACTION = (Math.sqrt(5) - 1) / 2;

function drawWaves(outerScaleM: number, random: RandomStream): Wave[] {
  const variance = outerScaleM ** (2 / 3) / 2;
  const waves: Wave[] = [];
  // Successive waves step evenly through the tilts, so that every range of scales has its share of level ones.
  let tilt = random.uniform();
  // The first wave also carries all longer ones.
  let shareLeft = 1;
  for (const [from, to, count] of BANDS) {
    const edge = (index: number): number => from * (to / from) ** (index / count);
    for (let index = 0; index < count; index++) {
      const share = shareLeft - varianceAbove(edge(index + 1) * outerScaleM);
      shareLeft -= share;
      tilt = (tilt + GOLDEN_FRACTION) % 1;
      const k = edge(index + random.uniform());
      const [level, azimuth] = [k * Math.sqrt(1 - tilt * tilt), 2 * Math.PI * random.uniform()];
      waves.push({
        wavenumber: [k * tilt, level * Math.sin(azimuth), level * Math.cos(azimuth)],
        phase: 2 * Math.PI * random.uniform(),
        amplitude: Math.sqrt(2 * variance * share),
      });
    }
  }
  return waves;
}

export interface TurbulentLayer {
  /** Cn, in m^(−1/3). */
  structureConstant: number;
  heightM: number;
  /** Up, east and north. */
  windMPerS: Vector3;
}

/** The delay along a ray, scaled to the zenith, in metres. The time counts from the field's own origin. */
export type EquivalentZenithDelay = (timeS: number, azimuthRad: number, elevationRad: number) => number;

/** Below this a flat layer is no model of the atmosphere. */
const LOWEST_ELEVATION_RAD = 0.02;

export class TurbulentField {
  private readonly waves: Wave[];

  constructor(outerScaleM: number, random: RandomStream) {
    this.waves = drawWaves(outerScaleM, random);
  }

  /** The layer above one place in the field. Times near `nearS` are the quickest to evaluate. */
  above(placeM: Vector3, layer: TurbulentLayer, nearS: number): EquivalentZenithDelay {
    const column = (value: (wave: Wave) => number): Float64Array => Float64Array.from(this.waves, value);
    const [up, east, north] = [0, 1, 2].map((axis) => column((wave) => (wave.wavenumber[axis] * layer.heightM) / 2));
    const frequency = column((wave) => dot(wave.wavenumber, layer.windMPerS));
    const phase = column((wave) => wave.phase + dot(wave.wavenumber, placeM)).map(
      (value, at) => (value - frequency[at] * nearS) % (2 * Math.PI),
    );
    const amplitude = column((wave) => wave.amplitude * layer.structureConstant * layer.heightM);

    return (timeS, azimuthRad, elevationRad) => {
      const slope = 1 / Math.tan(Math.max(elevationRad, LOWEST_ELEVATION_RAD));
      const [eastward, northward, elapsedS] = [
        slope * Math.sin(azimuthRad),
        slope * Math.cos(azimuthRad),
        timeS - nearS,
      ];
      let delayM = 0;
      for (let at = 0; at < amplitude.length; at++) {
        const halfTurn = up[at] + east[at] * eastward + north[at] * northward;
        const meanAlongRay = halfTurn === 0 ? 1 : Math.sin(halfTurn) / halfTurn;
        delayM += amplitude[at] * meanAlongRay * Math.cos(phase[at] - frequency[at] * elapsedS + halfTurn);
      }
      return delayM;
    };
  }
}
