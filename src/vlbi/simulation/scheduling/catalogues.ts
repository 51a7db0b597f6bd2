import type { ProductSet } from '../../apriori/product-set.js';
import { InputError, type Warning } from '../../data/diagnostics.js';
import type { SkedAntenna, SkedEntries, SkedKind, SkedPosition } from '../../formats/sked/index.js';
import type { Antenna } from './antenna.js';

/** An antenna as the catalogues give it. Some have no SEFD for X or S band. */
export type CatalogueAntenna = Omit<Antenna, 'xBand' | 'sBand'> & Partial<Antenna>;

/** Codes are not unique in the catalogues, nor are names, so an entry that agrees in both goes first. */
function matching<Entry extends { id: string; name: string }>(entries: Entry[], name: string, id?: string): Entry[] {
  const byName = entries.filter((entry) => entry.name === name);
  const byId = entries.filter((entry) => entry.id === id);
  return [...byName.filter((entry) => entry.id === id), ...byName, ...byId];
}

/** Joins the sked catalogues among the a priori products, and notes which of them were read. */
export class Catalogues {
  readonly usedProductIds = new Set<string>();
  readonly warnings: Warning[] = [];

  constructor(private readonly products: ProductSet) {}

  has(kind: SkedKind): boolean {
    return this.products.best(kind) !== undefined;
  }

  entries<Kind extends SkedKind>(kind: Kind): SkedEntries[Kind][] {
    const product = this.products.best<SkedKind>(kind);
    if (product) this.usedProductIds.add(product.id);
    return (product?.data.entries ?? []) as SkedEntries[Kind][];
  }

  /** By the name of the antenna or of its position, or by its two-letter code. */
  antenna(name: string, field: string): CatalogueAntenna | undefined {
    const found = this.findAntenna(name);
    if (!found) return undefined;
    const lacks = (what: string, file: string): never => {
      const reason = `${found.name} is in antenna.cat, but its ${what} is missing. Load a ${file} that has it.`;
      throw new InputError('incomplete-catalogue', reason, { field });
    };
    const position = this.positionOf(found) ?? lacks('position', 'position.cat');
    if (found.maskId && !this.has('sked-masks')) lacks('horizon mask', 'mask.cat');
    const masks = found.maskId ? matching(this.entries('sked-masks'), found.name, found.maskId) : [];
    if (found.maskId && masks.length === 0) {
      const message = `mask.cat has no horizon mask for ${found.name}, so only the limits of its axes hold.`;
      this.warnings.push({ code: 'horizon-mask-missing', message });
    }
    // Unrelated antennas share equipment codes.
    const equipment = matching(this.entries('sked-equipment'), found.name, found.equipmentId)
      .filter((entry) => entry.name === found.name)
      .flatMap(({ bands }) => bands);
    return {
      // Analysts know a station by the name of its position.
      name: position.name,
      positionM: position.positionM,
      mount: found.mount,
      axisOffsetM: found.axisOffsetM,
      axes: found.axes,
      horizonMask: masks.find(({ kind }) => kind === 'horizon')?.curve,
      axisMask: masks.find(({ kind }) => kind === 'axis')?.curve,
      xBand: equipment.find(({ band }) => band === 'X'),
      sBand: equipment.find(({ band }) => band === 'S'),
    };
  }

  private findAntenna(name: string): SkedAntenna | undefined {
    const antennas = this.entries('sked-antennas');
    return (
      antennas.find((antenna) => antenna.name === name) ??
      antennas.find((antenna) => this.positionOf(antenna)?.name === name) ??
      antennas.find((antenna) => antenna.positionId.toUpperCase() === name)
    );
  }

  private positionOf({ name, positionId }: SkedAntenna): SkedPosition | undefined {
    const positions = this.entries('sked-positions');
    const pointedTo = (): string | undefined =>
      this.entries('sked-stations').find(({ antennaName }) => antennaName === name)?.positionName;
    return matching(positions, name, positionId).at(0) ?? positions.find((position) => position.name === pointedTo());
  }
}
