import type { Snapshot, Stateful } from '../../base/snapshot';
import { joinHalves } from '../../base/address';
import type { LineTable } from '../cache/line-table';
import type { CacheSpec } from '../machine';

/** Which ways hold a line of a `lock` range. */
export class LockedWays implements Stateful {
  private readonly bySlot: Uint8Array;
  private readonly ways: number;
  /** Widened at the start to the line that it is in. */
  private readonly ranges: { start: bigint; end: bigint }[];

  constructor(
    { sets, ways, victim, line, lock }: CacheSpec,
    private readonly lines: LineTable,
  ) {
    this.ways = ways | 0;
    this.bySlot = new Uint8Array(sets * ways + victim);
    this.ranges = lock.map(({ start, end }) => ({ start: BigInt(start) & -BigInt(line), end: BigInt(end) }));
  }

  has(set: number, way: number): boolean {
    return this.bySlot[set * this.ways + way] !== 0;
  }

  /** The first way from `way` on, round the set, that is not locked. */
  firstOpenFrom(set: number, way: number): number {
    let open = way;
    while (this.has(set, open)) open = (open + 1) % this.ways;
    return open;
  }

  noteFill(slot: number, line: number): void {
    const address = joinHalves(this.lines.highOf(line), this.lines.lowOf(line));
    this.bySlot[slot] = Number(this.ranges.some(({ start, end }) => start <= address && address < end));
  }

  noteVacancy(slot: number): void {
    this.bySlot[slot] = 0;
  }

  saveState(snapshot: Snapshot): void {
    snapshot.arrays(this.bySlot);
  }
}
