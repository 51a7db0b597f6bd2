import type { EopValues } from '../data/linearisation.js';
import type { ParameterType } from '../data/normal-equations.js';
import type { EopName, ParameterLayout } from '../estimation/parameter-layout.js';

interface EopParameter {
  field: keyof EopValues;
  type: ParameterType;
  signal: EopName;
  /** 0 for the offset and 1 for the rate. */
  term: number;
  /** LOD is minus the rate of UT1. */
  sign: number;
}

export const EOP_PARAMETERS: EopParameter[] = [
  { field: 'xPoleMas', type: 'XPO', signal: 'xPole', term: 0, sign: 1 },
  { field: 'yPoleMas', type: 'YPO', signal: 'yPole', term: 0, sign: 1 },
  { field: 'xPoleRateMasPerDay', type: 'XPOR', signal: 'xPole', term: 1, sign: 1 },
  { field: 'yPoleRateMasPerDay', type: 'YPOR', signal: 'yPole', term: 1, sign: 1 },
  { field: 'ut1MinusUtcMs', type: 'UT', signal: 'ut1', term: 0, sign: 1 },
  { field: 'lodMs', type: 'LOD', signal: 'ut1', term: 1, sign: -1 },
  { field: 'dXMas', type: 'NUT_X', signal: 'dX', term: 0, sign: 1 },
  { field: 'dYMas', type: 'NUT_Y', signal: 'dY', term: 0, sign: 1 },
];

/** Its place among the constants, or −1 if it is fixed. */
export const eopIndex = ({ eop }: ParameterLayout, { signal, term }: EopParameter): number =>
  term < eop[signal].terms ? eop[signal].constant + term : -1;

/** `base` plus the adjustments among `values`. */
export function adjustedEop(layout: ParameterLayout, values: Float64Array, base?: EopValues): EopValues {
  const entries = EOP_PARAMETERS.map((parameter) => {
    const adjustment = parameter.sign * (values[eopIndex(layout, parameter)] ?? 0);
    return [parameter.field, (base?.[parameter.field] ?? 0) + adjustment];
  });
  return Object.fromEntries(entries) as EopValues;
}
