// Thermal expansion after Nothnagel (2009): IERS Conventions (2010), section 7.3.2.
import type { ExpandingLength } from '../../data/model-inputs.js';
import { interpolateLinear } from '../../numerics/interpolation.js';
import type { PathModel } from '../station-model.js';

const STEEL_LAG_DAYS = 2 / 24;
const CONCRETE_LAG_DAYS = 6 / 24;
const FOCUS_FACTOR = { primary: 0.9, secondary: 1.8 };

/** The antenna information file gives this rule for the air inside Westford's heated radome. */
const aroundAntennaC = (station: string, outsideC: number): number =>
  station === 'WESTFORD' ? 20 + 0.6 * (outsideC - 20) : outsideC;

const metresPerK = ({ lengthM, expansionPerK }: ExpandingLength): number => lengthM * expansionPerK;

export const thermalExpansion: PathModel = {
  name: 'thermalExpansion',
  forStation({ site, views }, { thermalLag }) {
    const { antenna, name } = site.apriori;
    const known = views.filter(({ weather }) => !Number.isNaN(weather.temperatureC));
    if (!antenna || known.length === 0) return undefined;

    const mjds = new Float64Array(known.map(({ scan }) => scan.utcMjd));
    const { referenceTemperatureC } = antenna;
    const warmingK = mjds.map((_, i) => aroundAntennaC(name, known[i].weather.temperatureC) - referenceTemperatureC);
    const warmingAt = (mjd: number, lagDays: number): number =>
      interpolateLinear(mjds, warmingK, thermalLag ? mjd - lagDays : mjd);
    const { foundation, fixedAxis, axisOffset, vertex, subreflector, focus } = antenna;
    const [foundationMPerK, pillarMPerK, offsetMPerK] = [foundation, fixedAxis, axisOffset].map(metresPerK);
    const opticsMPerK = metresPerK(vertex) - FOCUS_FACTOR[focus] * metresPerK(subreflector);

    return ({ scan, apparent, axisOffsetFactor }) => {
      const sinElevation = apparent[0];
      const steelMPerK = pillarMPerK * sinElevation + offsetMPerK * axisOffsetFactor + opticsMPerK;
      const concreteM = foundationMPerK * sinElevation * warmingAt(scan.utcMjd, CONCRETE_LAG_DAYS);
      return -concreteM - steelMPerK * warmingAt(scan.utcMjd, STEEL_LAG_DAYS);
    };
  },
};
