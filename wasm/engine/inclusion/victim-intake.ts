import { Loss } from '../../../src/engine/codes/events';
import { NO_SLOT } from '../../../src/engine/codes/results';
import { CacheTrait } from '../../../src/engine/codes/settings';
import { Operation } from '../../../src/trace/operation';
import { Contents } from '../cache/contents';
import { VictimTaker } from '../cache/neighbour';
import { CacheParts } from '../cache/parts';
import { CacheSpec } from '../cache/spec';
import { WHOLE_LINE } from '../cache/subblocks';
import { current } from '../core/access';
import { clock } from '../core/clock';
import { PrefetchUnit } from '../prefetch/prefetch-unit';
import { Exclusion } from './exclusion';

/** How an exclusive cache is filled: by the victims of the caches above it, and not by its own misses. */
export class VictimIntake extends VictimTaker {
  constructor(
    private readonly parts: CacheParts,
    private readonly exclusion: Exclusion,
    private readonly contents: Contents,
    private readonly prefetch: PrefetchUnit | null,
  ) {
    super();
  }

  takeVictim(from: CacheSpec, address: u64, isDirty: bool): bool {
    const parts = this.parts;
    const spec = parts.spec;
    const baseline = parts.baseline;
    if ((isDirty && spec.is(CacheTrait.WritesAround)) || this.exclusion.above.holds(address)) {
      if (isDirty) this.writePast(from, address);
      return isDirty;
    }
    clock.beginRequest(from, Operation.Write, address, spec.line);
    const line = parts.lines.findOrAdd(address);
    const set = spec.setOf(address);
    parts.classifier.lookInShadow(line, WHOLE_LINE, true);
    parts.classifier.noteSeen(line);
    if (baseline) baseline.fill(line, set, WHOLE_LINE, current.ofKind(Operation.Write));
    const victim = parts.tags.slotOf(line) == NO_SLOT ? this.contents.install(Operation.Write, line, set) : 0;
    const slot = parts.tags.slotOf(line);
    this.exclusion.noteFill(slot);
    if (isDirty) this.contents.write(slot, address, spec.line);
    if (victim != 0) parts.downlink.sendVictim(victim);
    clock.endRequest();
    return true;
  }

  /** Any copy here is out of date. */
  writePast(from: CacheSpec, address: u64): void {
    const size = this.parts.spec.line;
    const prefetch = this.prefetch;
    const slot = this.parts.tags.slotAt(address);
    if (slot != NO_SLOT) this.contents.discard(slot, Loss.Superseded);
    if (prefetch) prefetch.drop(address);
    clock.beginRequest(from, Operation.Write, address, size);
    this.parts.downlink.sendLine(address, size);
    clock.endRequest();
  }

  /** The line came from another core, or was overwritten whole. */
  giveWay(address: u64): bool {
    if (this.exclusion.keepsSharedLines) return false;
    const prefetch = this.prefetch;
    const slot = this.parts.tags.slotAt(address);
    if (prefetch) prefetch.drop(address);
    if (slot == NO_SLOT) return false;
    const wasDirty = this.parts.tags.dirty[slot];
    this.contents.discard(slot, Loss.Superseded);
    return wasDirty;
  }
}
