import { AddressTable } from '../../base/address-table';
import { MISS_KINDS, Outcome } from '../../engine/result';

const enum TallyField {
  FirstLine = 2,
  /** Add the class, which starts at 1. */
  Classes = FirstLine,
  Width = 9,
}

export interface MissSite {
  high: number;
  low: number;
  misses: number;
  /** In the order of `MISS_KINDS`. */
  classes: number[];
  /** The trace line of its first miss. */
  firstLine: number;
}

/** Misses by class for each of many addresses. */
export class MissTally extends AddressTable {
  constructor(alignmentBits = 0) {
    super(TallyField.Width, alignmentBits);
  }

  static union(tallies: readonly MissTally[]): MissTally {
    if (tallies.length === 1) return tallies[0];
    const union = new MissTally();
    for (const tally of tallies) {
      for (const row of tally.allRows()) {
        const { high, low, classes, firstLine } = tally.siteAt(row);
        classes.forEach((misses, index) => union.count(high, low, index + Outcome.Cold, firstLine, misses));
      }
    }
    return union;
  }

  count(high: number, low: number, missClass: Outcome, traceLine: number, misses = 1): void {
    const row = this.findOrAdd(high, low);
    const { rows } = this;
    const firstLine = rows[row + TallyField.FirstLine];
    if (firstLine === 0 || traceLine < firstLine) rows[row + TallyField.FirstLine] = traceLine;
    rows[row + TallyField.Classes + missClass] += misses;
  }

  /** For each group: the `limit` sites with the most misses, and how many sites it has. */
  top(
    limit: number,
    groups = 1,
    groupOf: (high: number, low: number) => number = () => 0,
  ): { sites: MissSite[]; total: number }[] {
    const tops = Array.from({ length: groups }, () => ({ sites: [] as MissSite[], total: 0 }));
    for (let row = this.width; row < this.end; row += this.width) {
      const top = tops[groupOf(this.highOf(row), this.lowOf(row))];
      top.total++;
      if (top.sites.length === limit && this.missesAt(row) <= top.sites[limit - 1].misses) continue;
      top.sites.push(this.siteAt(row));
      top.sites.sort((a, b) => b.misses - a.misses).splice(limit);
    }
    return tops;
  }

  missesOf(high: number, low: number, missClass: Outcome): number {
    return this.rows[this.find(high, low) + TallyField.Classes + missClass];
  }

  private missesAt(row: number): number {
    let misses = 0;
    for (let field = TallyField.Classes + Outcome.Cold; field < TallyField.Width; field++)
      misses += this.rows[row + field];
    return misses;
  }

  private siteAt(row: number): MissSite {
    return {
      high: this.highOf(row),
      low: this.lowOf(row),
      misses: this.missesAt(row),
      classes: MISS_KINDS.map((_, index) => this.rows[row + TallyField.Classes + Outcome.Cold + index]),
      firstLine: this.rows[row + TallyField.FirstLine],
    };
  }
}
