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

    const mjds = known.map(({ scan }) => scan.utcMjd);
    const warmingK = known.map(
      ({ weather }) => aroundAntennaC(name, weather.temperatureC) - antenna.referenceTemperatureC,
    );
    const warmingAt = (mjd: number, lagDays: number): number =>
      interpolateLinear(mjds, warmingK, thermalLag ? mjd - lagDays : mjd);
    const opticsMPerK = metresPerK(antenna.vertex) - FOCUS_FACTOR[antenna.focus] * metresPerK(antenna.subreflector);

    return ({ scan, apparent, axisOffsetFactor }) => {
      const concreteMPerK = metresPerK(antenna.foundation) * apparent[0];
      const steelMPerK =
        metresPerK(antenna.fixedAxis) * apparent[0] + metresPerK(antenna.axisOffset) * axisOffsetFactor + opticsMPerK;
      return -(
        concreteMPerK * warmingAt(scan.utcMjd, CONCRETE_LAG_DAYS) +
        steelMPerK * warmingAt(scan.utcMjd, STEEL_LAG_DAYS)
      );
    };
  },
};
