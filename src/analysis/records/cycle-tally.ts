import { withRoom } from '../../base/arithmetic';
import type { Slice, WhenTimed } from './record-observer';

/** The cycles of records by their owners, such as regions. A negative owner is none. */
export class CycleTally {
  /** The caller adds the cycles that are known at once. */
  totals: Float64Array = new Float64Array();

  of(owner: number): number {
    return this.totals.at(owner) ?? 0;
  }

  makeRoom(owners: number): void {
    this.totals = withRoom(this.totals, owners);
  }

  /** If the slice's cycles come later: a list to put its records' owners in, and what adds the cycles then. */
  open({ from, to, isTimedLater }: Slice): { owners?: Int32Array; whenTimed?: WhenTimed } {
    if (!isTimedLater) return {};
    const owners = new Int32Array(to - from);
    const whenTimed: WhenTimed = ({ cycles }) => {
      const { totals } = this;
      for (let index = 0; index < cycles.length; index++)
        if (owners[index] >= 0) totals[owners[index]] += cycles[index];
    };
    return { owners, whenTimed };
  }
}
