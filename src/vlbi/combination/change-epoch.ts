import type { NormalEquations, NormalParameter, ParameterType } from '../data/normal-equations.js';
import { mean } from '../numerics/statistics.js';
import { DAYS_PER_YEAR } from '../numerics/units.js';
import { daysBetween, type Epoch } from '../time/epoch.js';
import { taiMinusUtcS } from '../time/leap-seconds.js';
import { describeParameter } from './normals.js';
import { type Substitution, substituteParameters, withoutEstimate } from './transform.js';

/** Each parameter's rate, and what a day of it adds. */
const RATES: Partial<Record<ParameterType, { type: ParameterType; perDay: number }>> = {
  XPO: { type: 'XPOR', perDay: 1 },
  YPO: { type: 'YPOR', perDay: 1 },
  UT: { type: 'LOD', perDay: -1 },
  STAX: { type: 'VELX', perDay: 1 / DAYS_PER_YEAR },
  STAY: { type: 'VELY', perDay: 1 / DAYS_PER_YEAR },
  STAZ: { type: 'VELZ', perDay: 1 / DAYS_PER_YEAR },
};

/** What leap seconds add to UT1−UTC from one epoch to another. */
const leapMs = (type: ParameterType, from: Epoch, to: Epoch): number =>
  type === 'UT' ? 1000 * (taiMinusUtcS(to.mjd) - taiMinusUtcS(from.mjd)) : 0;

export const rateOf = ({ type, owner }: Pick<NormalParameter, 'type' | 'owner'>): string | undefined =>
  RATES[type] && describeParameter({ type: RATES[type].type, owner });

/** The rate that the first and last node of a piecewise-linear parameter imply. */
function rateOfNodes(nodes: NormalParameter[], epoch: Epoch): NormalParameter | undefined {
  const [first, last] = [nodes[0], nodes.at(-1)!];
  const [rate, days] = [RATES[first.type], daysBetween(first.epoch, last.epoch)];
  if (!rate || days === 0) return undefined;
  const change = last.apriori - first.apriori - leapMs(first.type, first.epoch, last.epoch);
  return { type: rate.type, owner: first.owner, epoch, apriori: change / days / rate.perDay };
}

/** One parameter of each type and owner, at `epoch`: nodes become an offset and, where the type has one, a rate. */
export function parametersAt(parameters: NormalParameter[], epoch: Epoch): NormalParameter[] {
  const groups = new Map<string, NormalParameter[]>();
  for (const p of parameters) groups.set(describeParameter(p), [...(groups.get(describeParameter(p)) ?? []), p]);
  return [...groups.values()].flatMap((nodes) => {
    const { type } = nodes[0];
    const given = groups.get(rateOf(nodes[0]) ?? '')?.[0];
    const made = given ? undefined : rateOfNodes(nodes, epoch);
    const perDay = ((given ?? made)?.apriori ?? 0) * (RATES[type]?.perDay ?? 0);
    const moved = nodes.map((p) => p.apriori + perDay * daysBetween(p.epoch, epoch) + leapMs(type, p.epoch, epoch));
    const offset = { ...withoutEstimate(nodes[0]), epoch, apriori: moved.reduce((a, b) => a + b) / moved.length };
    return made ? [offset, made] : [offset];
  });
}

/** The equations in the given parameters, one of each type and owner. Epochs are bridged by the rates among them. */
export function expressIn(equations: NormalEquations, targets: NormalParameter[]): NormalEquations {
  const indexOf = new Map(targets.map((target, index) => [describeParameter(target), index]));
  const substitutions = equations.parameters.map((parameter): Substitution => {
    const index = indexOf.get(describeParameter(parameter))!;
    const rateIndex = indexOf.get(rateOf(parameter) ?? '');
    const { epoch } = targets[index];
    const terms = [{ index, factor: 1 }];
    if (rateIndex === undefined && parameter.owner === '') {
      // Nodes without a rate share one correction, on top of the course of their a priori values.
      const nodes = equations.parameters.filter(({ type }) => type === parameter.type);
      const ownMean = mean(nodes.map(({ apriori }) => apriori));
      return { terms, constant: parameter.apriori - ownMean + leapMs(parameter.type, epoch, parameter.epoch) };
    }
    if (rateIndex !== undefined) {
      terms.push({ index: rateIndex, factor: RATES[parameter.type]!.perDay * daysBetween(epoch, parameter.epoch) });
    }
    return { terms, constant: leapMs(parameter.type, epoch, parameter.epoch) };
  });
  return substituteParameters(equations, targets, substitutions);
}

/**
 * Moves every parameter that has a rate to `epoch`, and turns nodes into an offset and a rate. A parameter without
 * a rate keeps its own epoch, since nothing tells what it is at another.
 */
export function changeEpoch(equations: NormalEquations, epoch: Epoch): NormalEquations {
  const moved = parametersAt(equations.parameters, epoch);
  const names = new Set(moved.map(describeParameter));
  const rates = new Set(moved.map(rateOf));
  const targets = moved.map((target) => {
    const nodes = equations.parameters.filter((p) => describeParameter(p) === describeParameter(target));
    const moves = nodes.length > 1 || names.has(rateOf(target) ?? '') || rates.has(describeParameter(target));
    return moves ? target : withoutEstimate(nodes[0]);
  });
  return expressIn(equations, targets);
}
