import { highAfter } from '../../base/address';
import type { Snapshot, Stateful } from '../../base/snapshot';
import { Operation } from '../../trace/records';
import type { HitChances } from '../hit-chances';
import type { Level, RequestKind } from '../level';
import type { CacheSpec } from '../machine';
import { ARRIVES_DIRTY, combine, Outcome, outcomeOf, type Result, resultOf, serverOf } from '../result';
import { instanceFor } from '../topology';
import type { CacheView } from './cache-view';
import { HitTime, HotField, NOT_HOT } from './hot-lines';
import type { LineTable } from './line-table';
import { CacheParts, type CacheWiring } from './parts';
import { SetIndex } from './set-index';
import { type Parts, WHOLE_LINE } from './subblocks';
import { NO_SLOT, TagStore } from './tag-store';
import type { WholeRequest } from './whole-request';

/** One cache or TLB. It follows the steps of "An access" in docs/model.md. A `line` is a row of `lines`. */
export class Cache implements Level, CacheView, Stateful {
  readonly spec: CacheSpec;
  readonly index: number;
  readonly instance: number;
  readonly firstCore: number;
  readonly lines: LineTable;
  readonly setIndex: SetIndex;
  readonly tags: TagStore;
  readonly parts: CacheParts;
  readonly counters: Float64Array;
  private readonly lineSize: number;
  private readonly writeAllocates: boolean;
  private readonly isReadOnly: boolean;
  private readonly fetchesBeforeFullWrite: boolean;

  constructor(wiring: CacheWiring) {
    const { spec } = wiring;
    this.spec = spec;
    this.index = wiring.index;
    this.instance = instanceFor(spec, wiring.firstCore);
    this.firstCore = wiring.firstCore;
    this.lines = wiring.lines;
    this.setIndex = new SetIndex(spec);
    this.tags = new TagStore(wiring);
    this.parts = new CacheParts(this, wiring);
    this.counters = this.parts.events.counters;
    this.lineSize = spec.line | 0;
    this.writeAllocates = spec.writeAllocate;
    this.isReadOnly = spec.readOnly;
    this.fetchesBeforeFullWrite = wiring.rules.fullLineWrite === 'fetch';
  }

  request(kind: RequestKind, high: number, low: number, size: number): Result {
    const { whole } = this.parts;
    whole?.begin(high, low, size);
    const room = this.lineSize - (low & (this.lineSize - 1));
    const result = size <= room ? this.access(kind, high, low, size) : this.accessEachLine(kind, high, low, size, room);
    return whole === null ? result : this.endWhole(whole, kind, result);
  }

  /** Serves an access within one hot line, if it is one. */
  takeHotHit(kind: RequestKind, high: number, low: number, size: number): boolean {
    const { hot, events, current } = this.parts;
    if (hot === null || (low & (this.lineSize - 1)) + size > this.lineSize) return false;
    const isWrite = kind === Operation.Write;
    const entry = hot.find(high, low, isWrite);
    if (entry === NOT_HOT) return false;
    hot.noteHit(entry, (current.record.index << HitTime.IndexShift) | (isWrite ? HitTime.Write : 0));
    events.deferredHit(kind, this.tags.slots[hot.entries[entry + HotField.Slot]]);
    return true;
  }

  resetCounters(): void {
    this.counters.fill(0);
    this.parts.prefetch?.stopCountingResidents();
  }

  saveState(snapshot: Snapshot): void {
    const { classifier, hot, subblocks, victims, prefetch, hitChances, exclusion } = this.parts;
    snapshot.arrays(this.counters);
    snapshot.parts([this.tags, classifier, hot, subblocks, victims, prefetch, hitChances, exclusion]);
  }

  private accessEachLine(kind: RequestKind, high: number, low: number, size: number, firstPiece: number): Result {
    let result = this.access(kind, high, low, firstPiece);
    for (let done = firstPiece, piece = 1; done < size; done += this.lineSize, piece++) {
      const pieceSize = Math.min(size - done, this.lineSize);
      result = combine(result, this.access(kind, highAfter(high, low, done), (low + done) | 0, pieceSize), piece);
    }
    return result;
  }

  /** The bytes are within one line. */
  private access(kind: RequestKind, high: number, low: number, size: number): Result {
    const { tags } = this;
    const { deferred, subblocks, exclusion, prefetch, classifier, hitChances, whole, events, current } = this.parts;
    deferred?.apply();

    // Look the line up. An exclusive cache never allocates: a line moves up from it, or passes through.
    const line = this.lines.findOrAdd(high, low & -this.lineSize);
    const set = this.setIndex.of(high, low);
    const slot = tags.slotOf(line);
    const parts = subblocks === null ? WHOLE_LINE : subblocks.partsOf(low, size);
    const isWrite = kind === Operation.Write;
    const isRefused = isWrite && this.isReadOnly;
    const isHeld = slot !== NO_SLOT && (subblocks === null || subblocks.areValid(slot, parts));
    const isBuffered =
      prefetch !== null && !isHeld && !isRefused && !(isWrite && exclusion !== null) && prefetch.takeBuffered(line);
    const isHit = isBuffered || (isHeld && !tags.isInVictimCache(slot));
    const missAllocates = exclusion === null && (!isWrite || this.writeAllocates);
    const allocates = missAllocates || (isBuffered && exclusion === null);
    const movesUp = exclusion !== null && exclusion.movesUp(kind, slot);

    // Give the access its outcome, and count it.
    const gained = isBuffered && subblocks !== null ? subblocks.all : parts;
    const wasInShadow = classifier.lookInShadow(line, gained, allocates);
    const outcome = isHit ? Outcome.Hit : classifier.classify(line, parts, wasInShadow);
    tags.policy.onAccess?.(line, current.as(kind));
    if (hitChances !== null) this.estimateHitChance(hitChances, set, line, allocates);
    if (whole === null) events.access(kind, set, line, outcome);
    else whole.noteLookUp(kind, set, line, outcome);
    prefetch?.noteDemand(kind, high, low, line, parts, missAllocates, isHit, isBuffered);

    // Serve it.
    let served: Result;
    if (exclusion !== null ? !isHeld || movesUp : isRefused || !(isHit || allocates)) {
      served = isWrite ? this.writeAround(slot, high, low, size) : this.readThrough(kind, line, isBuffered, movesUp);
      if (isHit && isWrite) served = resultOf(Outcome.Hit, this.index);
    } else if (isHit && !isBuffered) {
      tags.touch(set, slot, current.as(kind));
      if (isWrite) this.parts.contents.write(slot, high, low, size);
      if (deferred !== null && (allocates || hitChances === null)) this.listAsHot(line, set, slot, high, low);
      served = resultOf(Outcome.Hit, this.index);
    } else {
      if (isBuffered) classifier.noteSeen(line);
      else if (isHeld) this.countVictimHit();
      served = this.fill(kind, high, low, size, line, set, gained, isHeld || isBuffered);
    }
    prefetch?.afterDemand();
    return served | outcome;
  }

  /** Brings a line into its set: from below, unless it `isNearby` in the victim cache or a stream buffer. */
  // prettier-ignore
  private fill(
    kind: RequestKind, high: number, low: number, size: number, line: number, set: number, parts: Parts, isNearby: boolean,
  ): Result {
    const { contents, downlink, hot } = this.parts;
    const isWrite = kind === Operation.Write;
    contents.prepare(kind, set, this.tags.slotOf(line));
    const fetches = !isNearby && !(isWrite && this.overwrites(high, low, size));
    const fetched = fetches ? downlink.fetch(kind, high, low, size) : resultOf(Outcome.Hit, this.index);
    const victim = contents.admit(kind, line, set, parts, fetched);
    const slot = this.tags.slotOf(line);
    if (isWrite) contents.write(slot, high, low, size);
    if (hot !== null) this.listAsHot(line, set, slot, high, low);
    if (victim !== 0) downlink.sendVictim(victim);
    return resultOf(Outcome.Hit, serverOf(fetched));
  }

  /** Whether a write covers whole lines or sub-blocks, and may install them without reading them. */
  private overwrites(high: number, low: number, size: number): boolean {
    const { whole, below } = this.parts;
    if (this.fetchesBeforeFullWrite) return false;
    if (whole !== null) ({ high, low, size } = whole);
    return ((low | size) & (this.spec.subblock - 1)) === 0 && (below === null || below.allInclude(high, low, size));
  }

  /** A write that this cache does not take. A copy here takes its bytes or, in a read-only cache, is dropped. */
  private writeAround(slot: number, high: number, low: number, size: number): Result {
    const { contents, maintenance, downlink, current } = this.parts;
    if (this.isReadOnly) {
      if (slot !== NO_SLOT) contents.clean(slot);
      maintenance.invalidate(high, low, size, 'read-only');
    } else if (slot !== NO_SLOT) {
      current.tracer?.store(this, high, low, size);
    }
    return resultOf(Outcome.Hit, downlink.passWrite(high, low, size));
  }

  /** A read that leaves no copy in this exclusive cache. A dirty line takes its dirty bit up with it. */
  private readThrough(kind: RequestKind, line: number, isBuffered: boolean, movesUp: boolean): Result {
    const { tags, lines } = this;
    const { contents, classifier, prefetch, downlink } = this.parts;
    const slot = tags.slotOf(line);
    if (movesUp) {
      classifier.shadow?.drop(line);
      prefetch?.baseline.drop(line);
    }
    if (isBuffered) return resultOf(Outcome.Hit, this.index);
    if (slot === NO_SLOT) {
      const fetched = downlink.fetch(kind, lines.highOf(line), lines.lowOf(line), this.lineSize);
      return resultOf(Outcome.Hit, serverOf(fetched)) | (fetched & ARRIVES_DIRTY);
    }
    if (tags.isInVictimCache(slot)) this.countVictimHit();
    const wasDirty = tags.dirty[slot] !== 0;
    contents.discard(slot, 'moved-up');
    return resultOf(Outcome.Hit, this.index) | (wasDirty ? ARRIVES_DIRTY : 0);
  }

  /** Lets later hits on a line be deferred, if they would be hits in the shadow and the baseline too. */
  private listAsHot(line: number, set: number, slot: number, high: number, low: number): void {
    const { hot, classifier, prefetch, contents } = this.parts;
    const isHeldByAll =
      this.tags.slots[slot] === line &&
      classifier.shadow?.holds(line) !== false &&
      prefetch?.baseline.holds(line) !== false;
    if (isHeldByAll) hot?.add(high, low, line, set, slot, contents.isSilentlyWritable(slot));
  }

  private countVictimHit(): void {
    const { whole, events } = this.parts;
    if (whole === null) events.victimHit();
    else whole.hasVictimHit = true;
  }

  private estimateHitChance(hitChances: HitChances, set: number, line: number, allocates: boolean): void {
    const { hot, whole, events } = this.parts;
    const { ways } = this.spec;
    const isFull = this.tags.isFull(set);
    const chance = hitChances.access(set, line, allocates, isFull);
    if (whole === null) events.hitChance(chance);
    else whole.noteHitChance(chance);
    // A hot line must be certain to hit, and the set's other lines no longer are.
    if (hot === null || hot.hasOneEntry || chance === 1 || !isFull) return;
    for (let slot = set * ways; slot < (set + 1) * ways; slot++) hot.remove(this.tags.slots[slot]);
  }

  private endWhole(whole: WholeRequest, kind: RequestKind, result: Result): Result {
    whole.end(kind);
    if (!whole.passesWrite) return result;
    const server = this.parts.downlink.write(whole.high, whole.low, whole.size);
    const isKept = outcomeOf(result) === Outcome.Hit || this.writeAllocates;
    return isKept ? result : combine(result, resultOf(Outcome.Hit, server), 0);
  }
}
