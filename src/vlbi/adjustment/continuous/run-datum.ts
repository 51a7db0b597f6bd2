import type { Condition } from '../../estimation/constrained-solution.js';
import type { Link } from './link.js';
import type { NamedCondition } from './named-normals.js';

/** Groups of sessions that are tied together by stations whose positions they estimate. */
function networksOf(links: Link[]): Link[][] {
  const stationsOf = ({ layout, adjustment }: Link): string[] =>
    adjustment.data.stationNames.filter((_, k) => layout.stations[k].position[0].estimated);
  return links.reduce<Link[][]>((networks, link) => {
    const own = stationsOf(link);
    const tied = networks.filter((network) =>
      network.some((other) => stationsOf(other).some((name) => own.includes(name))),
    );
    return [...networks.filter((network) => !tied.includes(network)), [...tied.flat(), link]];
  }, []);
}

function summed(conditions: NamedCondition[]): NamedCondition {
  const sums = new Map<string, number>();
  for (const { names, coefficients } of conditions) {
    names.forEach((name, k) => sums.set(name, (sums.get(name) ?? 0) + coefficients[k]));
  }
  return {
    names: [...sums.keys()],
    coefficients: [...sums.values()],
    value: conditions.reduce((sum, { value = 0 }) => sum + value, 0),
  };
}

/**
 * The sessions' conditions added up, so that a station or source counts once for each session whose datum it is in.
 * Where they are not on shared constants, or not along the same axes, those of the first session serve.
 */
function commonConditions(links: Link[], conditionsOf: (link: Link) => Condition[]): NamedCondition[] {
  if (links.length === 0) return [];
  const model = conditionsOf(links[0]);
  const addsUp = (link: Link): boolean =>
    model.length >= 3 && conditionsOf(link).length === model.length && conditionsOf(link).every(link.isShared);
  const members = addsUp(links[0]) ? links.filter(addsUp) : [links[0]];
  return model.map((_, k) => summed(members.map((link) => link.share(conditionsOf(link)[k]))));
}

/** One datum for each network of the run, and one for its sources. */
export function runDatum(links: Link[]): NamedCondition[] {
  const terrestrial = ({ datum }: Link): Condition[] => datum.terrestrial;
  const celestial = ({ datum }: Link): Condition[] =>
    datum.conditions.filter((one) => !datum.terrestrial.includes(one));
  // A session with fixed stations needs fewer conditions, and then so does its whole network.
  const leading = (a: Link, b: Link): number =>
    terrestrial(a).length - terrestrial(b).length || b.datum.stations.length - a.datum.stations.length;
  return [
    ...networksOf(links).flatMap((network) => commonConditions(network.sort(leading), terrestrial)),
    ...commonConditions(
      links.filter((link) => celestial(link).length > 0),
      celestial,
    ),
  ];
}
