import { inputError } from '../../base/problem';
import { formatCount } from '../../base/words';
import type { LineTable } from '../cache/line-table';
import { type Future, NEVER } from './next-use-table';
import type { LockedWays } from './locked-ways';
import { eachWay, type PolicyContext, type PolicyDefinition, type ReplacementPolicy } from './policy';

/** Belady's rule. Until its future is known it evicts the lowest way, which no request that it learns depends on. */
class FarthestNextUse implements ReplacementPolicy {
  private readonly ways: number;
  private readonly locks: LockedWays | undefined;
  private readonly future: Future;
  private readonly lines: LineTable;
  /** By the future's number for a line. */
  private readonly upcomingUses: Int32Array;
  private readonly numberBySlot: Int32Array;
  private nextUse = 0;
  private lastLine = 0;

  constructor({ sets, ways, locks, lookahead }: PolicyContext) {
    if (!lookahead) throw new Error('opt needs a rehearsal');
    this.ways = ways;
    this.locks = locks;
    this.future = lookahead.future;
    this.lines = lookahead.lines;
    this.upcomingUses = this.future.firstUses();
    this.numberBySlot = new Int32Array(sets * ways);
  }

  onAccess(line: number): void {
    const { future, lines } = this;
    if (line === this.lastLine && future.mergesRepeats) return;
    this.lastLine = line;
    if (future.isLearning) future.add(this.nextUse++, lines.highOf(line), lines.lowOf(line));
    if (!future.isKnown) return;
    const number = future.numberOf(lines.highOf(line), lines.lowOf(line));
    if (this.upcomingUses[number] !== this.nextUse) {
      const message = `opt cannot run in ${future.cacheName}: what it is asked for depends on what it evicts, so its future cannot be known`;
      throw inputError('opt', message);
    }
    this.upcomingUses[number] = future.useAfter(this.nextUse++);
  }

  onFill(set: number, way: number, line: number): void {
    const { future, lines } = this;
    if (future.isKnown)
      this.numberBySlot[set * this.ways + way] = future.numberOf(lines.highOf(line), lines.lowOf(line));
  }

  chooseVictim(set: number): number {
    let victim = 0;
    for (let way = 0, farthest = -1; way < this.ways && farthest !== NEVER; way++) {
      const use = this.upcomingUse(set, way);
      if (use <= farthest || this.locks?.has(set, way)) continue;
      farthest = use;
      victim = way;
    }
    return victim;
  }

  describe(set: number): { ways: string[] } {
    return eachWay(this.ways, (way) => {
      const use = this.upcomingUse(set, way);
      return use === NEVER ? '∞' : `+${formatCount(use - this.nextUse + 1)}`;
    });
  }

  private upcomingUse(set: number, way: number): number {
    return this.upcomingUses[this.numberBySlot[set * this.ways + way]];
  }
}

export const opt: PolicyDefinition = {
  name: 'opt',
  evicts:
    'the line whose next use is farthest away (Belady); no hardware can, but where every miss fills, no policy misses less',
  stateKey: '+3 is wanted third from now; ∞ never again',
  skippableHits: 'repeats',
  seesAccesses: true,
  looksAhead: true,
  create: (context) => new FarthestNextUse(context),
};
