/** Pairs the things of a report with those of an earlier one. Each rule takes only what the rules before it left. */
export class Pairing<Item> {
  readonly earlierOf = new Map<Item, Item>();
  private readonly taken = new Set<Item>();

  add(now: Item, before: Item): void {
    this.earlierOf.set(now, before);
    this.taken.add(before);
  }

  isPaired(item: Item): boolean {
    return this.earlierOf.has(item) || this.taken.has(item);
  }

  left(items: Item[]): Item[] {
    return items.filter((item) => !this.isPaired(item));
  }

  /** Those with one key are paired in order. With `isStrict`, both sides must have equally many of them. */
  byKey(now: Item[], before: Item[], keyOf: (item: Item) => string, isStrict = false): void {
    const earlier = grouped(this.left(before), keyOf);
    for (const [key, items] of grouped(this.left(now), keyOf)) {
      const others = earlier.get(key) ?? [];
      if (isStrict && others.length !== items.length) continue;
      items.slice(0, others.length).forEach((item, index) => this.add(item, others[index]));
    }
  }

  /** The most alike are paired first. */
  byLikeness(now: Item[], before: Item[], likeness: (now: Item, before: Item) => number, least: number): void {
    const earlier = this.left(before);
    const candidates = this.left(now).flatMap((item) =>
      earlier.map((other) => ({ item, other, score: likeness(item, other) })).filter(({ score }) => score >= least),
    );
    for (const { item, other } of candidates.sort((a, b) => b.score - a.score))
      if (!this.isPaired(item) && !this.isPaired(other)) this.add(item, other);
  }
}

export function grouped<Item>(items: Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}
