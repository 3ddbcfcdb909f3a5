// What reports, explanations and hosted policies may read of a machine. Nothing here changes it.
import { alignDown, joinHalves } from '../base/address';
import { Line } from '../base/line-table';
import { List } from '../base/list';
import { Cache } from '../cache/cache';
import { Coherence } from '../coherence/coherence';
import { Access, current } from '../core/access';
import { machine } from '../core/machine';
import { LockedWays } from '../replacement/locked-ways';

/** The answer of the last function that describes something. Each returns how many numbers it has. */
const numbers = new List<f64>();

export function numbersAt(): usize {
  return changetype<usize>(numbers.items);
}

export function cacheCountersAt(cache: Cache): usize {
  return changetype<usize>(cache.parts.events.counters);
}

export function portCountersAt(core: i32): usize {
  return changetype<usize>(machine.ports[core].counters);
}

export function memoryCountersAt(): usize {
  return changetype<usize>(machine.memory.counters);
}

export function walkCountersAt(): usize {
  return changetype<usize>(machine.pageTables.counters);
}

export function lineAt(cache: Cache, high: i32, low: i32): Line {
  return cache.parts.lines.find(alignDown(joinHalves(high, low), cache.spec.line));
}

export function slotOf(cache: Cache, line: Line): i32 {
  return cache.parts.tags.slotOf(line);
}

export function lineIn(cache: Cache, slot: i32): Line {
  return cache.parts.tags.slots[slot];
}

export function isDirty(cache: Cache, slot: i32): bool {
  return cache.parts.tags.dirty[slot];
}

export function locksOf(cache: Cache): LockedWays | null {
  return cache.parts.tags.locks;
}

export function isLocked(locks: LockedWays | null, slot: i32): bool {
  return locks != null && locks.has(slot);
}

export function isUnusedPrefetch(cache: Cache, slot: i32): bool {
  const prefetched = cache.parts.prefetched;
  return prefetched != null && prefetched.unused[slot] != 0;
}

export function validSubblocks(cache: Cache, slot: i32): i32 {
  const subblocks = cache.parts.subblocks;
  return subblocks ? subblocks.valid[slot] : 0;
}

export function dirtySubblocks(cache: Cache, slot: i32): i32 {
  const subblocks = cache.parts.subblocks;
  return subblocks ? subblocks.dirtyParts(slot) : 0;
}

export function holdsAny(cache: Cache, high: i32, low: i32, size: i32): bool {
  return cache.maintenance.holdsAny(joinHalves(high, low), size);
}

export function holdsAll(cache: Cache, high: i32, low: i32, size: i32): bool {
  return cache.maintenance.holdsAll(joinHalves(high, low), size);
}

export function residentPrefetches(cache: Cache): i32 {
  const prefetch = cache.prefetch;
  return prefetch ? prefetch.countResident() : 0;
}

/** Zero if the cache keeps no history. */
export function historyAt(cache: Cache, line: Line): usize {
  const history = cache.parts.events.history;
  return history ? changetype<usize>(history.of(line)) : 0;
}

/** Of a full set. */
export function nextVictim(cache: Cache, set: i32): i32 {
  return cache.parts.tags.policy.nextVictim(set, current);
}

export function describePolicy(cache: Cache, set: i32): i32 {
  numbers.length = 0;
  cache.parts.tags.policy.describe(set, numbers);
  return numbers.length;
}

export function describePrefetcher(cache: Cache, rows: i32): i32 {
  const prefetch = cache.prefetch;
  numbers.length = 0;
  if (prefetch) prefetch.prefetcher.describe(rows, numbers);
  return numbers.length;
}

/** The slots of the victim cache, oldest first. */
export function describeVictims(cache: Cache): i32 {
  const victims = cache.parts.victims;
  numbers.length = 0;
  if (!victims) return 0;
  for (let slot = victims.oldest; numbers.length < cache.spec.victim; slot = victims.newerThan(slot))
    numbers.push(slot);
  return numbers.length;
}

export function coreCountsAt(coherence: Coherence): usize {
  return changetype<usize>(coherence.interconnect.countsByCore);
}

export function messagesAt(coherence: Coherence): usize {
  return changetype<usize>(coherence.interconnect.messages);
}

export function transitionsAt(coherence: Coherence): usize {
  return changetype<usize>(coherence.interconnect.transitions);
}

export function stateAt(coherence: Coherence, high: i32, low: i32, domain: i32): i32 {
  return coherence.directory.stateOf(coherence.entryOf(joinHalves(high, low)), domain);
}

export function currentAccess(): Access {
  return current;
}

export function kindOf(access: Access): i32 {
  return access.kind;
}

export function coreOf(access: Access): i32 {
  return access.core;
}

export function recordOf(access: Access): i32 {
  return access.record;
}

export function countOf(access: Access): i32 {
  return access.count;
}

export function isPrefetch(access: Access): bool {
  return access.prefetchDepth > 0;
}

export function isPageWalk(access: Access): bool {
  return access.isPageWalk;
}
