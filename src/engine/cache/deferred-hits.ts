import { Operation } from '../../trace/records';
import type { MissClassifier } from '../classify/miss-classifier';
import type { Shadow } from '../classify/shadow';
import type { CurrentAccess } from '../core/current-access';
import type { CurrentRecord } from '../core/current-record';
import type { RequestKind } from '../level';
import type { NoPrefetchBaseline } from '../prefetch/baseline';
import type { Access } from '../replacement/policy';
import type { CacheEvents } from './cache-events';
import type { CacheView } from './cache-view';
import { HitTime, HotField, type HotLines } from './hot-lines';
import { WHOLE_LINE } from './subblocks';
import type { TagStore } from './tag-store';

/** The last of some merged hits, as a policy sees it. Its facts are read from its own record, and only if asked for. */
class MergedHits implements Access {
  count = 0;
  time = 0;
  readonly isPrefetch = false;
  readonly isPageWalk = false;

  constructor(private readonly record: CurrentRecord) {}

  get kind(): RequestKind {
    if ((this.time & HitTime.Write) !== 0) return Operation.Write;
    return this.record.batch.operations[this.index] === Operation.Fetch ? Operation.Fetch : Operation.Read;
  }

  get core(): number {
    return this.record.batch.cores[this.index];
  }

  get instructionHigh(): number {
    return this.record.instruction.find(this.index) ? this.record.instruction.high : 0;
  }

  get instructionLow(): number {
    return this.record.instruction.find(this.index) ? this.record.instruction.low : 0;
  }

  private get index(): number {
    return this.time >> HitTime.IndexShift;
  }
}

export interface DeferredHitParts {
  cache: CacheView;
  current: CurrentAccess;
  events: CacheEvents;
  classifier: MissClassifier;
}

/**
 * Tells a cache of the hits on its hot lines: once for each line, in the order of their last hits. That leaves a policy
 * such as LRU as every single hit would have. It must happen before the cache does anything else, and as a slice ends.
 */
export class DeferredHits {
  private readonly tags: TagStore;
  private readonly events: CacheEvents;
  private readonly shadow: Shadow | null;
  private readonly hits: MergedHits;

  constructor(
    private readonly hot: HotLines,
    private readonly baseline: NoPrefetchBaseline | null,
    { cache, current, events, classifier }: DeferredHitParts,
  ) {
    this.tags = cache.tags;
    this.events = events;
    this.shadow = classifier.shadow;
    this.hits = new MergedHits(current.record);
  }

  apply(): void {
    if (this.hot.pendingCount > 0) this.applyPending();
  }

  private applyPending(): void {
    const { hot, hits, tags, events, shadow, baseline } = this;
    const { entries, pending, pendingCount } = hot;
    if (pendingCount > 1) hot.sortPending();
    hot.pendingCount = 0;
    for (let place = 0; place < pendingCount; place++) {
      const entry = pending[place];
      const slot = entries[entry + HotField.Slot];
      const line = entries[entry + HotField.Line];
      const set = entries[entry + HotField.Set];
      hits.count = entries[entry + HotField.Hits];
      hits.time = entries[entry + HotField.LastTime];
      shadow?.lookUp(line, true);
      tags.policy.onAccess?.(line, hits);
      tags.touch(set, slot, hits);
      baseline?.access(line, set, WHOLE_LINE, true, hits);
      if (events.isObserved) {
        const first = entries[entry + HotField.FirstTime] >> HitTime.IndexShift;
        const accesses = hits.count - entries[entry + HotField.Uncounted];
        events.tellOfHits(set, line, accesses, first, hits.time >> HitTime.IndexShift);
      }
      entries[entry + HotField.Hits] = entries[entry + HotField.Uncounted] = 0;
    }
  }
}
