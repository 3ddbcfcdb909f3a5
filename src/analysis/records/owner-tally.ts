import { withRoom } from '../../base/arithmetic';
import type { Owners } from '../../engine/analyses/owners';
import type { SliceResults } from '../../engine/events/slice-results';
import type { Slice, WhenTimed } from './record-observer';

/** What is kept for each owner of the records that are not plain hits. */
const enum Listed {
  Data,
  Fetches,
  /** Also of the plain hits that are timed later. */
  Ticks,
  Width,
}

/** The plain hits and the time of records, by their owners. The engine counts every record, and this takes the listed ones back. */
export class OwnerTally {
  /** For no owner, and then for each one. */
  private listed: Float64Array = new Float64Array(Listed.Width);

  constructor(
    readonly owners: Owners,
    private readonly plain: Pick<SliceResults, 'plainData' | 'plainFetch'>,
  ) {}

  noteChange(owners: number): void {
    this.owners.noteChange(owners);
    this.listed = withRoom(this.listed, Listed.Width * (owners + 1));
  }

  totalOf(owner: number): { plainData: number; plainFetches: number; ticks: number } {
    const { data, fetches } = this.owners.recordsOf(owner);
    const at = Listed.Width * (owner + 1);
    const [plainData, plainFetches] = [
      data - this.listed[at + Listed.Data],
      fetches - this.listed[at + Listed.Fetches],
    ];
    const plainTicks = plainData * this.plain.plainData.ticks + plainFetches * this.plain.plainFetch.ticks;
    return { plainData, plainFetches, ticks: this.listed[at + Listed.Ticks] + plainTicks };
  }

  takeBack(owner: number, isFetch: boolean, ticks: number): void {
    const at = Listed.Width * (owner + 1);
    this.listed[at + (isFetch ? Listed.Fetches : Listed.Data)]++;
    this.listed[at + Listed.Ticks] += ticks;
  }

  /** Returns what adds the time of a slice that is timed later. */
  awaitTime({ from, to, isTimedLater }: Slice): WhenTimed | undefined {
    if (!isTimedLater) return undefined;
    const owners = this.owners.ofRecords.slice(from, to);
    return ({ ticks }) =>
      ticks?.forEach((each, nth) => (this.listed[Listed.Width * (owners[nth] + 1) + Listed.Ticks] += each));
  }
}
