import { LineField, type LineTable } from '../cache/line-table';
import type { CacheSpec, Rules } from '../machine';
import { Outcome } from '../result';
import { Shadow } from './shadow';

/** What a line's slot field says while the cache does not hold it, unless it just names the slot that it last had. */
export const enum Absence {
  NeverSeen = 0,
  /** Asked for, but not yet put anywhere. */
  Seen = -1,
  /** Evicted by an inclusive cache below. */
  Excluded = -2,
  /** Written by another core. Subtract the time at which it was. */
  Written = -3,
}

/** Knows enough of one cache's past to give each miss its class. */
export class MissClassifier {
  /** A cache with one set is its own fully associative twin, and has no conflict misses. */
  readonly shadow: Shadow | null;
  private readonly field: number;
  /** The lines seen since `forgetAll`. Not kept before its first call, which most traces never make. */
  private seenLines: number[] | null = null;

  constructor(
    { sets, ways }: CacheSpec,
    rules: Rules,
    private readonly lines: LineTable,
    firstField: number,
  ) {
    this.field = firstField + LineField.Slot;
    this.shadow =
      sets > 1 ? new Shadow(lines, firstField + LineField.ShadowSlot, sets * ways, rules.shadow === 'lru') : null;
  }

  classify(line: number, wasInShadow: boolean): Outcome {
    if (this.absenceOf(line) !== Absence.NeverSeen) return wasInShadow ? Outcome.Conflict : Outcome.Capacity;
    this.noteSeen(line);
    return Outcome.Cold;
  }

  absenceOf(line: number): number {
    return this.lines.rows[line + this.field];
  }

  noteAbsence(line: number, absence: number): void {
    this.lines.rows[line + this.field] = absence;
  }

  noteSeen(line: number): void {
    if (this.absenceOf(line) !== Absence.NeverSeen) return;
    this.noteAbsence(line, Absence.Seen);
    this.seenLines?.push(line);
  }

  /** Makes every line cold again. The cache must be empty. */
  forgetAll(alsoForget?: (line: number) => void): void {
    for (const line of this.seenLines ?? this.lines.allRows()) {
      this.noteAbsence(line, Absence.NeverSeen);
      this.shadow?.drop(line);
      alsoForget?.(line);
    }
    this.seenLines = [];
  }
}
