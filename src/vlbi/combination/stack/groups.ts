/** Items that have been joined, directly or through others. */
export class Groups<Item> {
  private readonly parents = new Map<Item, Item>();

  join(a: Item, b: Item): void {
    const [rootA, rootB] = [this.rootOf(a), this.rootOf(b)];
    if (rootA !== rootB) this.parents.set(rootB, rootA);
  }

  /** The items by group; one that was never joined stands alone. */
  partition(items: Item[]): Item[][] {
    const groups = new Map<Item, Item[]>();
    for (const item of items) groups.set(this.rootOf(item), [...(groups.get(this.rootOf(item)) ?? []), item]);
    return [...groups.values()];
  }

  private rootOf(item: Item): Item {
    let root = item;
    while (this.parents.has(root)) root = this.parents.get(root)!;
    if (root !== item) this.parents.set(item, root);
    return root;
  }
}
