import { AddressTable } from '../../base/address-table';
import { LIMITS } from '../../base/limits';
import { inputError } from '../../base/problem';
import { formatCount } from '../../base/words';
import type { CacheSpec } from '../machine';

export const NEVER = 0x7fffffff;

const enum Field {
  FirstUse = 2,
  LastUse,
  Width,
}

/** The lines that one cache is asked for, in order, learnt in a pre-pass. */
export class NextUseTable {
  readonly cacheName: string;
  /** A run of requests for one line is one use, unless another line may be filled in the middle of it. */
  readonly mergesRepeats: boolean;
  /** False until the pre-pass that it belongs to is over. */
  isKnown = false;
  /** Only the pre-pass that it belongs to adds to it. */
  isLearning = false;
  private readonly lines: AddressTable;
  /** For each use, the next one of the same line. */
  private nextUses = new Int32Array(1024);
  private uses = 0;

  constructor({ name, line, prefetch, inclusion }: CacheSpec) {
    this.cacheName = name;
    this.mergesRepeats = prefetch === null && inclusion !== 'exclusive';
    this.lines = new AddressTable(Field.Width, 31 - Math.clz32(line));
  }

  /** A no-prefetch baseline tells of each use again. */
  add(use: number, high: number, low: number): void {
    if (use < this.uses) return;
    const { lines } = this;
    const isNew = lines.find(high, low) === 0;
    const row = lines.findOrAdd(high, low);
    if (this.uses === this.nextUses.length) this.grow();
    if (isNew) lines.rows[row + Field.FirstUse] = this.uses;
    else this.nextUses[lines.rows[row + Field.LastUse]] = this.uses;
    lines.rows[row + Field.LastUse] = this.uses;
    this.nextUses[this.uses++] = NEVER;
  }

  /** Lines are numbered from 1. Zero is for any that is never asked for. */
  numberOf(high: number, low: number): number {
    return this.lines.find(high, low) / Field.Width;
  }

  /** By the line's number. */
  firstUses(): Int32Array {
    const { rows, end } = this.lines;
    return Int32Array.from({ length: end / Field.Width }, (_, number) =>
      number === 0 ? NEVER : rows[number * Field.Width + Field.FirstUse],
    );
  }

  useAfter(use: number): number {
    return this.nextUses[use];
  }

  private grow(): void {
    if (this.uses >= LIMITS.foreseenUses) {
      const message = `opt can look ahead over ${formatCount(LIMITS.foreseenUses)} accesses of ${this.cacheName}, and this trace makes more; shorten it`;
      throw inputError('limit', message);
    }
    const grown = new Int32Array(2 * this.uses);
    grown.set(this.nextUses);
    this.nextUses = grown;
  }
}
