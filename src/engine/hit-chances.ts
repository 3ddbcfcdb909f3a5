import { AddressTable } from '../base/address-table';
import { type CacheSpec, hasSubblocks } from './machine';
import { isExclusive } from './topology';

const enum Field {
  /** How often its set had turned its tables at its last use, plus one. Zero if it is known to be absent. */
  Turn = 2,
  Set,
  Width,
}

const FIRST_CAPACITY = 1024;

/** The estimate holds where any way may be the victim, and only its own misses bring a whole line in. */
export function estimatesHitChances(spec: CacheSpec): boolean {
  const isPlain = !hasSubblocks(spec) && spec.prefetch === null && spec.lock.length === 0 && !isExclusive(spec);
  return spec.replacement === 'random' && isPlain;
}

/**
 * Zhou's one-pass estimate of each access's chance of a hit under random replacement: a line survives each eviction
 * from its set with chance 1 − 1/ways, and the evictions since its last use are taken at their expected number.
 *
 * With ε, a set turns its two tables whenever enough evictions have passed to leave a line less than that chance, and
 * forgets the older. Here the tables are one, with each entry marked by its turn, and are swept when full.
 */
export class HitChances {
  private table: AddressTable;
  /** By row: the set's expected evictions just after the line's last use. */
  private stamps = new Float64Array(FIRST_CAPACITY);
  /** By set. */
  private readonly evictions: Float64Array;
  private readonly turns: Int32Array;
  private readonly logOfSurvival: number;
  private readonly evictionsPerTurn: number;
  private readonly lineBits: number;

  constructor({ sets, ways, line, epsilon }: CacheSpec) {
    this.lineBits = 31 - Math.clz32(line);
    this.table = new AddressTable(Field.Width, this.lineBits);
    this.evictions = new Float64Array(sets);
    this.turns = new Int32Array(sets);
    this.logOfSurvival = Math.log1p(-1 / ways);
    this.evictionsPerTurn = epsilon === 0 ? Infinity : Math.max(1, Math.log(epsilon) / this.logOfSurvival);
  }

  get linesRemembered(): number {
    return this.table.end / Field.Width - 1;
  }

  /** Returns the access's chance of a hit. A miss evicts only if it allocates in a set that `isFull`. */
  access(set: number, high: number, low: number, allocates: boolean, isFull: boolean): number {
    if (this.linesRemembered + 1 === this.stamps.length) this.sweep();
    const { table, evictions, turns } = this;
    const row = table.findOrAdd(high, low);
    const since = evictions[set] - this.stamps[row / Field.Width];
    const chance = !this.isRemembered(row, set) ? 0 : since === 0 ? 1 : Math.exp(since * this.logOfSurvival);
    if (!allocates) return chance;

    if (isFull) evictions[set] += 1 - chance;
    if (evictions[set] > (turns[set] + 1) * this.evictionsPerTurn) turns[set]++;
    this.stamps[row / Field.Width] = evictions[set];
    table.rows[row + Field.Turn] = turns[set] + 1;
    table.rows[row + Field.Set] = set;
    return chance;
  }

  /** For a line that has been invalidated. */
  forget(high: number, low: number): void {
    this.table.rows[this.table.find(high, low) + Field.Turn] = 0;
  }

  forgetAll(): void {
    this.table = new AddressTable(Field.Width, this.lineBits);
  }

  private isRemembered(row: number, set: number): boolean {
    return this.table.rows[row + Field.Turn] >= Math.max(1, this.turns[set]);
  }

  private sweep(): void {
    const { table, stamps } = this;
    const kept = [...table.allRows()].filter((row) => this.isRemembered(row, table.rows[row + Field.Set]));
    this.table = new AddressTable(Field.Width, this.lineBits);
    this.stamps = new Float64Array(FIRST_CAPACITY + 2 * kept.length);
    for (const row of kept) {
      const moved = this.table.add(table.highOf(row), table.lowOf(row));
      this.table.rows.set(table.rows.subarray(row, row + Field.Width), moved);
      this.stamps[moved / Field.Width] = stamps[row / Field.Width];
    }
  }
}
