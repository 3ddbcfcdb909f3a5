import { Cache } from './cache/cache';
import type { Coherence } from './coherence/coherence';
import { Message } from './coherence/counts';
import type { Domain } from './coherence/domain';
import { State } from './coherence/protocol';
import { NO_SLOT } from './cache/tag-store';
import { Counter } from './counters';
import type { ExclusiveCache } from './exclusive-cache';
import { Absence } from './classify/miss-classifier';
import { Outcome } from './result';
import type { Loss } from './tracer';

/** A cache whose contents depend on other caches', through inclusion, exclusion or coherence. */
export class TiedCache extends Cache {
  // The hierarchy sets these once every cache exists.
  /** If this cache is inclusive, those above it. */
  included: TiedCache[] = [];
  inclusiveBelow: TiedCache[] = [];
  exclusiveBelow: ExclusiveCache[] = [];
  /** The next cache down, if it is exclusive. */
  victimTaker: ExclusiveCache | null = null;
  coherence: Coherence | null = null;
  /** Null in a cache that all cores share. */
  domain: Domain | null = null;

  holdsAny(high: number, low: number, size: number): boolean {
    if (size <= this.lineSize) return this.slotAt(high, low) !== NO_SLOT;
    return this.slotsIn(high, low, size).length > 0;
  }

  /** Whether every byte of a range within one line is valid here. */
  holdsAll(high: number, low: number, size: number): boolean {
    return size <= this.lineSize && this.slotAt(high, low) !== NO_SLOT;
  }

  /** Tells of the dirty bytes in a range, a run at a time. */
  forEachDirtyRun(high: number, low: number, size: number, visit: (low: number, size: number) => void): void {
    for (const slot of this.slotsIn(high, low, size))
      if (this.contents.dirty[slot] !== 0) this.visitDirtyRuns(slot, visit);
  }

  protected visitDirtyRuns(slot: number, visit: (low: number, size: number) => void): void {
    visit(this.lines.lowOf(this.contents.slots[slot]), this.lineSize);
  }

  /** Takes lines off the short cut. */
  cool(high: number, low: number, size: number): void {
    if (this.hot !== null) for (const slot of this.slotsIn(high, low, size)) this.hot.remove(slot);
  }

  /** Returns how many of the lines were dirty. */
  markClean(high: number, low: number, size: number): number {
    let dirtyLines = 0;
    for (const slot of this.slotsIn(high, low, size)) {
      dirtyLines += this.contents.dirty[slot];
      this.contents.dirty[slot] = 0;
      this.hot?.remove(slot);
    }
    return dirtyLines;
  }

  isDirtyAt(high: number, low: number): boolean {
    const slot = this.slotAt(high, low);
    return slot !== NO_SLOT && this.contents.dirty[slot] !== 0;
  }

  /** The line must be here. */
  markDirty(high: number, low: number): void {
    this.contents.dirty[this.slotAt(high, low)] = 1;
  }

  cleanForSnoop(high: number, low: number, size: number): boolean {
    const dirtyLines = this.markClean(high, low, size);
    this.counters[Counter.Writebacks] += dirtyLines;
    return dirtyLines > 0;
  }

  /** Sends a snooped line out of the domain that this cache is the last of. */
  sendSnooped(high: number, low: number, size: number, source: TiedCache): void {
    if (this.writesBackSilently) return;
    if (this.coherence !== null) this.coherence.interconnect.counts.messages[Message.WriteBack]++;
    if (source !== this) source.counters[Counter.BytesOut] += size;
    this.tracer?.send(source, high, low, size, 'snoop');
    this.sendLine(high, low, size);
    this.tracer?.arrived();
  }

  loseToWriter(high: number, low: number, size: number, time: number): void {
    for (const slot of this.slotsIn(high, low, size)) this.lose(slot, Absence.Written - time);
  }

  /** Returns whether any of the lines was dirty. */
  protected loseToInclusion(high: number, low: number, size: number): boolean {
    let wasDirty = false;
    for (const slot of this.slotsIn(high, low, size)) {
      wasDirty ||= this.contents.dirty[slot] !== 0;
      this.lose(slot, Absence.Excluded);
    }
    return wasDirty;
  }

  protected lose(slot: number, absence: number): void {
    const line = this.contents.slots[slot];
    if (absence === Absence.Excluded) this.discard(slot, 'inclusion');
    else super.discard(slot, 'coherence');
    this.classifier.noteAbsence(line, absence);
  }

  protected override classify(line: number, wasInShadow: boolean): Outcome {
    const absence = this.classifier.absenceOf(line);
    return absence > Absence.Excluded ? super.classify(line, wasInShadow) : this.classOfLoss(line, absence);
  }

  protected classOfLoss(line: number, absence: number): Outcome {
    if (absence === Absence.Excluded) return Outcome.Inclusion;
    const { lines, lineSize } = this;
    const time = Absence.Written - absence;
    const isTrue = this.coherence?.isTrueSharing(lines.highOf(line), lines.lowOf(line), lineSize, time);
    return isTrue ? Outcome.TrueSharing : Outcome.FalseSharing;
  }

  /** An inclusive cache below must have the bytes before this one may. */
  protected override mayOverwrite(high: number, low: number, size: number): boolean {
    return super.mayOverwrite(high, low, size) && this.inclusiveBelow.every((cache) => cache.holdsAll(high, low, size));
  }

  protected override install(line: number, set: number): number {
    const victim = super.install(line, set);
    const { lines } = this;
    this.noteArrival(lines.highOf(line), lines.lowOf(line));
    for (const cache of this.exclusiveBelow) {
      if (cache.giveWay(lines.highOf(line), lines.lowOf(line))) this.contents.dirty[this.contents.slotOf(line)] = 1;
    }
    return victim;
  }

  protected noteArrival(high: number, low: number): void {
    const { domain } = this;
    if (domain !== null && !domain.followsProtocol) this.coherence?.noteArrival(domain, high, low);
  }

  /** A clean victim that an exclusive cache will take is returned negated. */
  protected override release(slot: number): number {
    const victim = this.contents.slots[slot];
    let isDirty = super.release(slot) !== 0;
    if (this.included.length > 0) {
      const [high, low] = [this.lines.highOf(victim), this.lines.lowOf(victim)];
      for (const cache of this.possibleHolders(this.included, high, low))
        if (cache.loseToInclusion(high, low, this.lineSize)) isDirty = true;
    }
    this.noteDeparture(victim);
    return isDirty ? victim : this.victimTaker === null ? 0 : -victim;
  }

  protected override sendVictim(victim: number): void {
    const { coherence, victimTaker } = this;
    if (coherence !== null) coherence.victimsUnderWay++;
    if (victimTaker === null) super.sendVictim(victim);
    else this.handOver(victim, victimTaker);
    if (coherence !== null) coherence.victimsUnderWay--;
  }

  private handOver(victim: number, taker: ExclusiveCache): void {
    const line = Math.abs(victim);
    if (victim > 0) this.counters[Counter.Writebacks]++;
    const [high, low] = [this.lines.highOf(line), this.lines.lowOf(line)];
    const isDirty = victim > 0 && !this.writesBackSilently;
    this.tracer?.send(this, high, low, this.lineSize, isDirty ? 'write-back' : 'victim');
    if (taker.takeVictim(this, high, low, isDirty)) this.counters[Counter.BytesOut] += this.lineSize;
    this.tracer?.arrived();
  }

  /** A line that stays in this cache goes past an exclusive one below. */
  protected override sendLine(high: number, low: number, size: number): void {
    if (this.victimTaker === null) return super.sendLine(high, low, size);
    this.counters[Counter.BytesOut] += size;
    this.victimTaker.writePast(this, high, low);
  }

  protected override isSilentlyWritable(slot: number): boolean {
    return super.isSilentlyWritable(slot) && !this.writesThrough && this.coherence?.allowsSilentWrites !== false;
  }

  protected override discard(slot: number, loss: Loss): void {
    const line = this.contents.slots[slot];
    for (const cache of this.included) cache.invalidate(this.lines.highOf(line), this.lines.lowOf(line), this.lineSize);
    super.discard(slot, loss);
    this.noteDeparture(line);
  }

  /** Of some caches, those that the directory does not rule out. With many cores that is far quicker than asking each. */
  protected possibleHolders(caches: TiedCache[], high: number, low: number): TiedCache[] {
    const { coherence } = this;
    if (coherence === null || this.lineSize > coherence.lineSize) return caches;
    const { directory } = coherence.interconnect;
    const entry = directory.find(high, low & ~(coherence.lineSize - 1));
    return caches.filter(({ domain }) => domain === null || directory.stateOf(entry, domain.index) !== State.I);
  }

  /** For a copy that was in no slot. */
  noteDepartureOf(high: number, low: number): void {
    if (this.domain !== null) this.coherence?.noteDeparture(this.domain, high, low);
  }

  private noteDeparture(line: number): void {
    const { domain, lines } = this;
    if (domain === null) return;
    // Most victims of a first level are still in the second, and that is quick to see.
    for (const other of domain.caches) {
      if (other !== this && other.lines === lines && other.contents.slotOf(line) !== NO_SLOT) return;
    }
    this.coherence?.noteDeparture(domain, lines.highOf(line), lines.lowOf(line));
  }
}
