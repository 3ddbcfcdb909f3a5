import { Outcome } from '../../../src/engine/codes/results';
import { CacheTrait } from '../../../src/engine/codes/settings';
import { Line } from '../base/line-table';
import { List } from '../base/list';
import { anyCacheIs } from '../base/traits';
import { HitChances } from '../cache/hit-chances';
import { HotLines } from '../cache/hot-lines';
import { CacheSpec } from '../cache/spec';
import { Parts, Subblocks } from '../cache/subblocks';
import { Absence, TagStore } from '../cache/tag-store';
import { CoherenceLink } from '../coherence/link';
import { Shadow } from './shadow';

/** Knows enough of one cache's past to give each miss its class. */
export class MissClassifier {
  /** A cache with one set is fully associative itself, and has no conflict misses. */
  readonly shadow: Shadow | null;
  /** The lines seen since `forgetAll`. They are not listed before its first call, which most traces never make. */
  private readonly seenLines: List<Line> = new List<Line>();
  private listsSeenLines: bool = false;

  constructor(
    spec: CacheSpec,
    private readonly tags: TagStore,
    hot: HotLines | null,
    private readonly subblocks: Subblocks | null,
    private readonly coherence: CoherenceLink | null,
  ) {
    const hitsRenew = !spec.is(CacheTrait.HasFifoShadow);
    this.shadow = spec.sets > 1 ? new Shadow(tags.lines, spec.sets * spec.ways, hitsRenew, hot) : null;
  }

  /** Makes the same access in the shadow. Returns whether the shadow held the parts. */
  @inline
  lookInShadow(line: Line, parts: Parts, allocates: bool): bool {
    const shadow = this.shadow;
    if (!shadow) return false;
    const subblocks = anyCacheIs(CacheTrait.HasSubblocks) ? this.subblocks : null;
    const hadLine = shadow.lookUp(line, allocates);
    return subblocks ? subblocks.lookInShadow(line, hadLine, parts, allocates) : hadLine;
  }

  @inline
  classify(line: Line, parts: Parts, wasInShadow: bool): Outcome {
    const subblocks = anyCacheIs(CacheTrait.HasSubblocks) ? this.subblocks : null;
    const absence = subblocks ? subblocks.noteMiss(line, parts) : this.tags.absenceOf(line);
    if (absence == Absence.NeverSeen) {
      this.noteSeen(line);
      return Outcome.Cold;
    }
    if (absence <= Absence.Excluded) return this.classOfLoss(line, absence);
    return wasInShadow ? Outcome.Conflict : Outcome.Capacity;
  }

  @inline
  noteSeen(line: Line): void {
    if (this.tags.absenceOf(line) != Absence.NeverSeen) return;
    this.tags.noteAbsence(line, Absence.Seen);
    if (this.listsSeenLines) this.seenLines.push(line);
  }

  /** Makes every line cold again, with no chance of a hit. The cache must be empty. */
  forgetAll(hitChances: HitChances | null): void {
    const seen = this.seenLines;
    const lines = this.tags.lines;
    if (!this.listsSeenLines)
      for (let line = lines.lineAfter(0); line != 0; line = lines.lineAfter(line)) this.forget(line, hitChances);
    for (let nth = 0; nth < seen.length; nth++) this.forget(seen[nth], hitChances);
    seen.length = 0;
    this.listsSeenLines = true;
  }

  private forget(line: Line, hitChances: HitChances | null): void {
    const shadow = this.shadow;
    const subblocks = this.subblocks;
    this.tags.noteAbsence(line, Absence.NeverSeen);
    if (shadow) shadow.drop(line);
    if (subblocks) subblocks.forget(line);
    if (hitChances) hitChances.forget(line);
  }

  private classOfLoss(line: Line, absence: i32): Outcome {
    if (absence == Absence.Excluded) return Outcome.Inclusion;
    const coherence = this.coherence;
    const isTrue = coherence != null && coherence.isTrueSharing(line, Absence.Written - absence);
    return isTrue ? Outcome.TrueSharing : Outcome.FalseSharing;
  }
}
