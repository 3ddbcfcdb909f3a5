import type { Snapshot } from '../../base/snapshot';
import { inputError } from '../../base/problem';
import { formatCount } from '../../base/words';
import type { Lines } from '../events/cache-view';
import { NEVER, type NextUseTable } from './next-use-table';
import { type Access, eachWay, type PolicyContext, type HostedPolicy, type ReplacementPolicy } from './policy';
import { WayHeap } from './way-heap';

/** Belady's rule. Until its table is known it evicts the lowest way, which no request that it learns depends on. */
class FarthestNextUse implements ReplacementPolicy {
  private readonly ways: number;
  private readonly isLocked: PolicyContext['isLocked'];
  private readonly table: NextUseTable;
  private readonly lines: Lines;
  /** By the table's number for a line: its next use, and the slot that it was last put in. */
  private readonly upcomingUses: Int32Array;
  private readonly slotByNumber: Int32Array;
  private readonly numberBySlot: Int32Array;
  /** Farthest next use first, and of those the lowest way. */
  private readonly heap: WayHeap;
  private nextUse = 0;
  private lastLine = 0;

  constructor({ sets, ways, isLocked, lines, nextUses }: PolicyContext) {
    if (!nextUses) throw new Error('opt needs a pre-pass');
    this.ways = ways;
    this.isLocked = isLocked;
    this.table = nextUses;
    this.lines = lines;
    this.upcomingUses = this.table.firstUses();
    this.slotByNumber = new Int32Array(this.upcomingUses.length);
    this.numberBySlot = new Int32Array(sets * ways);
    this.heap = new WayHeap(sets, ways);
  }

  onAccess(line: number, { count }: Access): void {
    if (!this.table.mergesRepeats) for (let left = count; left > 0; left--) this.use(line);
    else if (line !== this.lastLine) this.use(line);
    this.lastLine = line;
  }

  onFill(set: number, way: number, line: number): void {
    const { table, lines } = this;
    const number = table.isKnown ? table.numberOf(lines.highOf(line), lines.lowOf(line)) : 0;
    this.numberBySlot[set * this.ways + way] = number;
    this.slotByNumber[number] = set * this.ways + way;
    this.reorder(set, way);
  }

  chooseVictim(set: number): number {
    return this.heap.least(set);
  }

  describe(set: number): { ways: string[] } {
    return eachWay(this.ways, (way) => {
      const use = this.upcomingUse(set, way);
      return use === NEVER ? '∞' : `+${formatCount(use - this.nextUse + 1)}`;
    });
  }

  saveState(snapshot: Snapshot): void {
    const { nextUse, lastLine } = this;
    snapshot.fields(this, { nextUse, lastLine });
    snapshot.arrays(this.upcomingUses, this.slotByNumber, this.numberBySlot);
    snapshot.parts([this.heap]);
  }

  private use(line: number): void {
    const { table, lines, ways } = this;
    if (table.isLearning) table.add(this.nextUse++, lines.highOf(line), lines.lowOf(line));
    if (!table.isKnown) return;
    const number = table.numberOf(lines.highOf(line), lines.lowOf(line));
    if (this.upcomingUses[number] !== this.nextUse) {
      const message = `opt cannot run in ${table.cacheName}: what it is asked for depends on what it evicts, so its future cannot be known`;
      throw inputError('opt', message);
    }
    this.upcomingUses[number] = table.useAfter(this.nextUse++);
    const slot = this.slotByNumber[number];
    if (this.numberBySlot[slot] === number) this.reorder(Math.floor(slot / ways), slot % ways);
  }

  private reorder(set: number, way: number): void {
    this.heap.update(set, way, this.isLocked(set, way) ? Infinity : -this.upcomingUse(set, way), way);
  }

  private upcomingUse(set: number, way: number): number {
    return this.upcomingUses[this.numberBySlot[set * this.ways + way]];
  }
}

export const opt: HostedPolicy = {
  name: 'opt',
  evicts:
    'the line whose next use is farthest away (Belady); no hardware can, but where every miss fills, no policy misses less',
  stateKey: '+3 is wanted third from now; ∞ never again',
  mergesHits: 'repeats',
  looksAhead: true,
  create: (context) => new FarthestNextUse(context),
};
