import { z } from 'zod';
import { InputError } from '../data/diagnostics.js';
import { type NormalEquations, type NormalParameter, PARAMETER_UNITS } from '../data/normal-equations.js';
import { isoEpochField, parseOptions } from '../data/option-fields.js';
import { canonicalName } from '../data/session.js';
import { isSourceType, isStationType } from '../formats/sinex/index.js';
import { quoted } from '../formats/text.js';
import { epochFromIso } from '../time/epoch.js';
import { changeEpoch } from './change-epoch.js';
import { describeParameter } from './normals.js';
import { aprioriDifference, changeApriori, fixParameters, reduceParameters } from './transform.js';

const GROUPS = new Map<string, (type: string) => boolean>([
  ['STATIONS', isStationType],
  ['SOURCES', isSourceType],
  ['EOP', (type) => !isStationType(type) && !isSourceType(type)],
  ['POLE', (type) => /^[XY]POR?$/.test(type)],
  ['NUTATION', (type) => type.startsWith('NUT_')],
  ...Object.keys(PARAMETER_UNITS).map((name) => [name, (type: string) => type === name] as const),
]);

/** How far an a priori value may move before the equations, which are linear, cease to describe the delays. */
const LARGEST_SHIFT = { m: 100, 'm/y': 10, mas: 3000, masD: 3000, ms: 200, rad: 1.5e-5 };

const selectorField = z
  .string()
  .min(1)
  .max(64)
  .describe(
    'A group (stations, sources, eop, pole, nutation), a SINEX type (LOD), a station or source (KOKEE), or a type and its owner (STAX:KOKEE)',
  )
  .meta({ examples: ['sources'] });

export const adjustmentsSchema = z.strictObject({
  epoch: isoEpochField.optional().describe('Move the parameters that have a rate to this epoch, before all else'),
  apriori: z
    .array(
      z
        .strictObject({ parameter: selectorField, value: z.number().describe('In the unit of the parameter') })
        .meta({ id: 'AprioriValue' }),
    )
    .max(10_000)
    .default([])
    .describe('New a priori values; positions are those of the reference point'),
  fix: z.array(selectorField).max(10_000).default([]).describe('Parameters to hold at their a priori values'),
  reduce: z.array(selectorField).max(10_000).default([]).describe('Parameters to eliminate; fixing comes first'),
});

export type Adjustments = z.input<typeof adjustmentsSchema>;

/** What to do about a name that the equations lack: one session should have it, but not each of many. */
export type UnknownNames = 'refuse' | 'ignore';

function select(equations: NormalEquations, selector: string, field: string, unknown: UnknownNames): NormalParameter[] {
  const [first, second] = selector.split(':').map(canonicalName);
  const [isType, name] = GROUPS.has(first) ? [GROUPS.get(first)!, second] : [() => true, canonicalName(selector)];
  const owners = [
    ...equations.stations.filter((s) => name === s.name || name === s.cdpCode).map((s) => s.name),
    ...equations.sources.filter((s) => name === s.iersName || name === s.ivsName).map((s) => s.iersName),
  ];
  if (name !== undefined && owners.length === 0 && unknown === 'refuse') {
    const reason = `${quoted(selector)} names no group, parameter type, station or source of ${equations.sessionName}.`;
    throw new InputError('unknown-parameter', reason, { field });
  }
  const found = equations.parameters.filter(
    ({ type, owner }) => isType(type) && (name === undefined || owners.includes(owner)),
  );
  const isWholeGroup = name === undefined && !(first in PARAMETER_UNITS);
  if (found.length === 0 && !isWholeGroup && unknown === 'refuse') {
    throw new InputError('unknown-parameter', `${equations.sessionName} has no parameter ${quoted(selector)}.`, {
      field,
    });
  }
  return found;
}

function withNewAprioris(
  equations: NormalEquations,
  entries: { parameter: string; value: number }[],
  unknown: UnknownNames,
): NormalEquations {
  const values = new Map<NormalParameter, number>();
  entries.forEach(({ parameter: selector, value }, index) => {
    const field = `apriori.${index}`;
    const found = select(equations, selector, field, unknown);
    if (found.length === 0 && unknown === 'ignore') return;
    if (found.length !== 1) {
      const reason = `${quoted(selector)} stands for ${found.length} parameters of ${equations.sessionName}, not one.`;
      throw new InputError('invalid-option', reason, { field });
    }
    const [parameter] = found;
    const unit = PARAMETER_UNITS[parameter.type];
    if (Math.abs(aprioriDifference(parameter, value, parameter.apriori)) > LARGEST_SHIFT[unit]) {
      const reason = `${describeParameter(parameter)} is ${parameter.apriori} ${unit}, and may move by at most ${LARGEST_SHIFT[unit]} ${unit}.`;
      throw new InputError('invalid-option', reason, { field });
    }
    values.set(parameter, value);
  });
  return values.size > 0 ? changeApriori(equations, (parameter) => values.get(parameter)) : equations;
}

/** Applies what a user asks for on the way out: a new epoch, new a priori values, fixing, then reducing. */
export function adjustEquations(
  equations: NormalEquations,
  adjustments: unknown,
  unknown: UnknownNames = 'refuse',
): NormalEquations {
  const { epoch, apriori, ...lists } = parseOptions(adjustmentsSchema, adjustments);
  let result = withNewAprioris(epoch ? changeEpoch(equations, epochFromIso(epoch)) : equations, apriori, unknown);
  for (const [list, apply] of [
    ['fix', fixParameters],
    ['reduce', reduceParameters],
  ] as const) {
    const chosen = new Set(lists[list].flatMap((selector, i) => select(result, selector, `${list}.${i}`, unknown)));
    result = apply(result, (parameter) => chosen.has(parameter));
  }
  return result;
}

/** Sentences for the comment of a file that was adjusted. */
export const describeAdjustments = ({ epoch, apriori = [], fix = [], reduce = [] }: Adjustments): string[] =>
  Object.entries({
    'Moved to': epoch ?? '',
    'New a priori values for': apriori.map(({ parameter }) => parameter).join(', '),
    Fixed: fix.join(', '),
    Reduced: reduce.join(', '),
  }).flatMap(([what, which]) => (which ? `${what} ${which}.` : []));

export const isAdjusted = (adjustments: Adjustments): boolean => describeAdjustments(adjustments).length > 0;
