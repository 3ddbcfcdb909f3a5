import { Operation } from '../../trace/records';
import type { CacheView } from '../cache/cache-view';
import type { Contents } from '../cache/contents';
import type { Downlink } from '../cache/downlink';
import { WHOLE_LINE } from '../cache/subblocks';
import { NO_SLOT } from '../cache/tag-store';
import type { MissClassifier } from '../classify/miss-classifier';
import type { CurrentAccess } from '../core/current-access';
import type { Clock } from '../events/clock';
import type { PrefetchUnit } from '../prefetch/prefetch-unit';
import type { VictimTaker } from './caches-below';
import type { Exclusion } from './exclusion';

export interface IntakeParts {
  cache: CacheView;
  classifier: MissClassifier;
  contents: Contents;
  downlink: Downlink;
  prefetch: PrefetchUnit | null;
  current: CurrentAccess;
  clock: Clock;
}

/** How an exclusive cache is filled: by the victims of the caches above it, and not by its own misses. */
export class VictimIntake implements VictimTaker {
  constructor(private readonly exclusion: Exclusion, private readonly parts: IntakeParts) {}

  takeVictim(from: CacheView, high: number, low: number, isDirty: boolean): boolean {
    const { cache, classifier, contents, downlink, prefetch, current, clock } = this.parts;
    const { spec, lines, tags } = cache;
    if ((isDirty && !spec.writeAllocate) || this.exclusion.above.holds(high, low)) {
      if (isDirty) this.writePast(from, high, low);
      return isDirty;
    }
    clock.beginRequest(from, Operation.Write, high, low, spec.line);
    const line = lines.findOrAdd(high, low);
    const set = cache.setIndex.of(high, low);
    classifier.lookInShadow(line, WHOLE_LINE, true);
    classifier.noteSeen(line);
    prefetch?.baseline.fill(line, set, WHOLE_LINE, current.as(Operation.Write));
    const victim = tags.slotOf(line) === NO_SLOT ? contents.install(Operation.Write, line, set) : 0;
    const slot = tags.slotOf(line);
    this.exclusion.noteFill(slot);
    if (isDirty) contents.write(slot, high, low, spec.line);
    if (victim !== 0) downlink.sendVictim(victim);
    clock.endRequest();
    return true;
  }

  /** Any copy here is out of date. */
  writePast(from: CacheView, high: number, low: number): void {
    const { cache, contents, downlink, prefetch, clock } = this.parts;
    const slot = cache.tags.slotAt(high, low);
    if (slot !== NO_SLOT) contents.discard(slot, 'superseded');
    prefetch?.drop(high, low);
    clock.beginRequest(from, Operation.Write, high, low, cache.spec.line);
    downlink.sendLine(high, low, cache.spec.line);
    clock.endRequest();
  }

  /** The line came from another core, or was overwritten whole. */
  giveWay(high: number, low: number): boolean {
    const { cache, contents, prefetch } = this.parts;
    if (this.exclusion.keepsSharedLines) return false;
    const slot = cache.tags.slotAt(high, low);
    prefetch?.drop(high, low);
    if (slot === NO_SLOT) return false;
    const wasDirty = cache.tags.dirty[slot] !== 0;
    contents.discard(slot, 'superseded');
    return wasDirty;
  }
}
