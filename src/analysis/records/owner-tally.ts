import { withRoom } from '../../base/arithmetic';
import type { SliceResults } from '../../engine/events/slice-results';
import { BATCH_CAPACITY, Operation } from '../../trace/records';
import type { Slice, WhenTimed } from './record-observer';

export const NO_OWNER = -1;

/**
 * The plain hits and the time of records, by their owners, such as regions. Its user first counts every record of a
 * slice as a plain hit, and then takes the listed ones back.
 */
export class OwnerTally {
  private readonly owners = new Int32Array(BATCH_CAPACITY);
  /** For no owner and then for each one: its plain reads and writes, and its plain fetches. */
  private plainHits: Float64Array = new Float64Array(2);
  /** Of all but the plain hits that were timed at once. */
  private otherTicks: Float64Array = new Float64Array(1);

  constructor(private readonly plain: Pick<SliceResults, 'plainData' | 'plainFetch'>) {}

  makeRoom(owners: number): void {
    this.plainHits = withRoom(this.plainHits, 2 * (owners + 1));
    this.otherTicks = withRoom(this.otherTicks, owners + 1);
  }

  plainHitsOf(owner: number): { data: number; fetches: number } {
    return { data: this.plainHits[2 * owner + 2], fetches: this.plainHits[2 * owner + 3] };
  }

  ticksOf(owner: number): number {
    const { data, fetches } = this.plainHitsOf(owner);
    return this.otherTicks[owner + 1] + data * this.plain.plainData.ticks + fetches * this.plain.plainFetch.ticks;
  }

  countAsPlain(index: number, owner: number, isFetch: boolean): void {
    this.owners[index] = owner;
    this.plainHits[2 * owner + (isFetch ? 3 : 2)]++;
  }

  /** Takes a listed record out of the plain hits, and returns its owner. One that is not `counted` loses its owner. */
  takeBack({ batch, results }: Slice, index: number, isCounted: boolean): number {
    const owner = this.owners[index];
    this.plainHits[2 * owner + (batch.operations[index] === Operation.Fetch ? 3 : 2)]--;
    if (!isCounted) return (this.owners[index] = NO_OWNER);
    this.otherTicks[owner + 1] += results.ticks[index];
    return owner;
  }

  /** Returns what adds the time of a slice that is timed later. */
  awaitTime({ from, to, isTimedLater }: Slice): WhenTimed | undefined {
    if (!isTimedLater) return undefined;
    const owners = this.owners.slice(from, to);
    return ({ ticks }) => ticks?.forEach((each, nth) => (this.otherTicks[owners[nth] + 1] += each));
  }
}
