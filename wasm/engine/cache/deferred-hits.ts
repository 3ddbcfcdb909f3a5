import { CacheTrait } from '../../../src/engine/codes/settings';
import { Operation } from '../../../src/trace/operation';
import { addressOf } from '../base/line-table';
import { anyCacheIs } from '../base/traits';
import { Shadow } from '../classify/shadow';
import { Access } from '../core/access';
import { coreOf, operationOf } from '../core/batch';
import { NoPrefetchBaseline } from '../prefetch/baseline';
import { CacheEvents } from './events';
import { HitTime, HotLines } from './hot-lines';
import { WHOLE_LINE } from './subblocks';
import { TagStore } from './tag-store';

/**
 * Tells a cache of the hits on its hot lines: once for each line, in the order of their last hits. That leaves a policy
 * such as LRU as every single hit would have. It must happen before the cache does anything else, and as a slice ends.
 */
export class DeferredHits {
  /** The last hit on a line, with the facts of its own record. */
  private readonly access: Access = new Access();

  constructor(
    private readonly hot: HotLines,
    private readonly tags: TagStore,
    private readonly events: CacheEvents,
    private readonly shadow: Shadow | null,
    private readonly baseline: NoPrefetchBaseline | null,
  ) {}

  @inline
  apply(): void {
    if (this.hot.pendingCount > 0) this.applyPending();
  }

  /** A TLB is only read, or fetched from. */
  @inline
  private kindOf(time: i32): Operation {
    const operation = operationOf(time >> HitTime.RecordShift);
    if (operation == Operation.Fetch) return operation;
    const isWrite = operation == Operation.Write || (time & HitTime.Write) != 0;
    return isWrite && !this.tags.spec.is(CacheTrait.Tlb) ? Operation.Write : Operation.Read;
  }

  private applyPending(): void {
    const hot = this.hot;
    const access = this.access;
    const shadow = this.shadow;
    const baseline = anyCacheIs(CacheTrait.Prefetches) ? this.baseline : null;
    const count = hot.pendingCount;
    if (count > 1) hot.sortPending();
    hot.pendingCount = 0;
    for (let nth = 0; nth < count; nth++) {
      const entry = hot.pendingAt(nth);
      const line = entry.line;
      const set = this.tags.spec.setOf(addressOf(line));
      const record = (entry.lastTime as i32) >> HitTime.RecordShift;
      access.kind = this.kindOf(entry.lastTime);
      access.core = coreOf(record);
      access.record = record;
      access.count = entry.hits;
      if (shadow) shadow.lookUp(line, true);
      this.tags.noteAccess(line, access);
      this.tags.touch(set, entry.slot, access);
      if (baseline) baseline.access(line, set, WHOLE_LINE, true, access);
      this.events.uses(
        set,
        line,
        entry.hits - entry.uncounted,
        (entry.firstTime as i32) >> HitTime.RecordShift,
        record,
      );
      entry.hits = entry.uncounted = 0;
    }
  }
}
