import { LOADING_KINDS, type ProductKind } from '../apriori/product-kinds.js';
import type { SessionApriori } from '../apriori/resolved.js';
import type { Warning } from '../data/diagnostics.js';
import type { ModelOptions } from './model-options.js';

const TROPOSPHERE_KINDS: ProductKind[] = ['gpt', 'vmf3-coefficients', 'vmf-sites', 'vmf-grid'];

function kindsSwitchedOff(options: ModelOptions): ProductKind[] {
  const needs: [boolean, ...ProductKind[]][] = [
    [options.oceanTideEop, 'subdaily-eop'],
    [options.postSeismic, 'post-seismic'],
    [options.oceanLoading, 'ocean-loading'],
    [options.oceanPoleTide, 'ocean-pole-tide'],
    [options.atmosphericTides, 'atmospheric-tides'],
    [options.nonTidalLoading, ...LOADING_KINDS],
    [options.axisOffset || options.thermalExpansion, 'antenna-info'],
    [options.gravitationalDeformation, 'gravitational-deformation'],
    [options.aprioriGradients, 'mean-gradients'],
  ];
  return needs.flatMap(([isOn, ...kinds]) => (isOn ? [] : kinds));
}

/** Collects which products the model drew on, and where it had to do without. */
export class ModelReport {
  private readonly switchedOff: ProductKind[];
  private readonly troposphereKindsUsed = new Set<ProductKind>();
  private readonly findings = new Map<string, { code: string; stations: string[] }>();

  constructor(
    private readonly apriori: SessionApriori,
    options: ModelOptions,
  ) {
    this.switchedOff = kindsSwitchedOff(options);
  }

  /** Troposphere products stand in for each other, so each counts only once a station has used it. */
  use(kinds: ProductKind[]): void {
    for (const kind of kinds) this.troposphereKindsUsed.add(kind);
  }

  /** Stations with the same finding share one warning. */
  warnAt(station: string, code: string, finding: string): void {
    const stations = this.findings.get(finding)?.stations ?? [];
    this.findings.set(finding, { code, stations: [...stations, station] });
  }

  productIds(): string[] {
    const contributed = (kind: ProductKind): boolean =>
      TROPOSPHERE_KINDS.includes(kind) ? this.troposphereKindsUsed.has(kind) : !this.switchedOff.includes(kind);
    return this.apriori.products.filter(({ kind }) => contributed(kind)).map(({ id }) => id);
  }

  warnings(): Warning[] {
    return [
      ...this.apriori.warnings
        .filter(({ kind }) => !this.switchedOff.includes(kind))
        .map(({ code, message }) => ({ code, message })),
      ...[...this.findings].map(([finding, { code, stations }]) => ({
        code,
        message: `${finding}: ${stations.join(', ')}.`,
      })),
    ];
  }
}
