import { LineField, type LineTable } from './line-table';
import type { CacheSpec, Rules } from './machine';
import { Outcome } from './result';
import { Shadow } from './shadow';

const NEVER_SEEN = 0;
/** In place of a slot, for a line that has been asked for but not yet put anywhere. */
const SEEN = -1;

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
    const { rows } = this.lines;
    if (rows[line + this.field] !== NEVER_SEEN) return wasInShadow ? Outcome.Conflict : Outcome.Capacity;
    rows[line + this.field] = SEEN;
    this.seenLines?.push(line);
    return Outcome.Cold;
  }

  /** Makes every line cold again. The cache must be empty. */
  forgetAll(): void {
    for (const line of this.seenLines ?? this.lines.allRows()) {
      this.lines.rows[line + this.field] = NEVER_SEEN;
      this.shadow?.drop(line);
    }
    this.seenLines = [];
  }
}
