import type { Snapshot, Stateful } from '../../base/snapshot';
import type { CacheView } from '../cache/cache-view';
import type { HotLines } from '../cache/hot-lines';
import type { Parts, Subblocks } from '../cache/subblocks';
import { Absence, type TagStore } from '../cache/tag-store';
import type { CoherenceLink } from '../coherence/link';
import type { Rules } from '../machine';
import { Outcome } from '../result';
import { Shadow } from './shadow';

export interface ClassifierParts {
  cache: CacheView;
  hot: HotLines | null;
  subblocks: Subblocks | null;
  coherence: CoherenceLink | null;
}

/** Knows enough of one cache's past to give each miss its class. */
export class MissClassifier implements Stateful {
  /** A cache with one set is fully associative itself, and has no conflict misses. */
  readonly shadow: Shadow | null;
  private readonly tags: TagStore;
  private readonly subblocks: Subblocks | null;
  /** The lines seen since `forgetAll`. Not kept before its first call, which most traces never make. */
  private seenLines: number[] | null = null;

  constructor(
    rules: Rules,
    private readonly parts: ClassifierParts,
  ) {
    const { spec, lines, tags } = parts.cache;
    this.tags = tags;
    this.subblocks = parts.subblocks;
    this.shadow = spec.sets > 1 ? new Shadow(lines, spec.sets * spec.ways, rules.shadow === 'lru', parts.hot) : null;
  }

  /** Makes the same access in the shadow. Returns whether the shadow held the parts. */
  lookInShadow(line: number, parts: Parts, allocates: boolean): boolean {
    const { shadow, subblocks } = this;
    if (shadow === null) return false;
    const hadLine = shadow.lookUp(line, allocates);
    if (subblocks === null || !(hadLine || allocates)) return hadLine;
    return subblocks.lookInShadow(shadow.slotOf(line), hadLine, parts, allocates);
  }

  classify(line: number, parts: Parts, wasInShadow: boolean): Outcome {
    const absence = this.subblocks === null ? this.tags.absenceOf(line) : this.subblocks.noteMiss(line, parts);
    if (absence === Absence.NeverSeen) {
      this.noteSeen(line);
      return Outcome.Cold;
    }
    if (absence <= Absence.Excluded) return this.classOfLoss(line, absence);
    return wasInShadow ? Outcome.Conflict : Outcome.Capacity;
  }

  noteSeen(line: number): void {
    if (this.tags.absenceOf(line) !== Absence.NeverSeen) return;
    this.tags.noteAbsence(line, Absence.Seen);
    this.seenLines?.push(line);
  }

  /** Makes every line cold again. The cache must be empty. */
  forgetAll(): void {
    for (const line of this.seenLines ?? this.parts.cache.lines.allRows()) {
      this.tags.noteAbsence(line, Absence.NeverSeen);
      this.shadow?.drop(line);
      this.subblocks?.forget(line);
    }
    this.seenLines = [];
  }

  saveState(snapshot: Snapshot): void {
    snapshot.fields(this, { seenLines: null }); // A scan of the table finds the same lines.
    snapshot.parts([this.shadow]);
  }

  private classOfLoss(line: number, absence: number): Outcome {
    if (absence === Absence.Excluded) return Outcome.Inclusion;
    const isTrue = this.parts.coherence?.isTrueSharing(line, Absence.Written - absence);
    return isTrue ? Outcome.TrueSharing : Outcome.FalseSharing;
  }
}
