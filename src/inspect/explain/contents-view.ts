import { hex, joinHalves } from '../../base/address';
import { Snapshot } from '../../base/snapshot';
import type { Cache } from '../../engine/cache/cache';
import { setOf } from '../../engine/machine';
import { policyNamed } from '../../engine/replacement';
import { Outcome } from '../../engine/result';
import type { Simulator } from '../../engine/simulator';
import { Operation } from '../../trace/records';
import { tagOf } from './address-split';
import type { ExplainedRecord } from './explainer';
import { Names } from './names';

const MOST_WAYS = 64;
const MOST_CELLS = 32;
const MOST_SETS = 8;
const MOST_ROWS = 8;
const UNKNOWN_WAY = -1;

export type SubblockState = 'invalid' | 'valid' | 'dirty';

export interface LineInWay {
  address: string;
  tag: string;
  isDirty: boolean;
  state: string;
  isLocked: boolean;
  /** Brought by a prefetch, and not used yet. */
  isPrefetched: boolean;
  /** Where the cache has them, lowest first. */
  subblocks?: SubblockState[];
}

export interface WayView {
  way: number;
  /** Missing in an invalid way. */
  line?: LineInWay;
  /** The policy's own state for this way. */
  policy: string;
  isNextVictim: boolean;
  /** What the record did here. */
  touch?: 'hit' | 'fill';
}

export interface SetView {
  set: number;
  /** Whether the record's address maps to it. */
  isRecordsSet: boolean;
  /** The policy's state for the set as a whole. */
  policy: string;
  ways: WayView[];
}

export interface ContentsView {
  name: string;
  sets: number;
  ways: number;
  wasReached: boolean;
  /** What the policy's state means. */
  policyKey: string;
  shown: SetView[];
  /** The victim cache's lines, newest first, and how many it can hold. */
  victims?: { ways: WayView[]; capacity: number };
  prefetcher?: { name: string; header: string[]; rows: string[][] };
}

/** The page of `length` of `total` items that `around` is on. */
function pageAround(around: number, length: number, total: number): number[] {
  const start = Math.floor(around / length) * length;
  return Array.from({ length: Math.min(length, total - start) }, (_, index) => start + index);
}

function subblockStates({ spec, parts: { subblocks } }: Cache, slot: number): SubblockState[] | undefined {
  if (subblocks === null) return undefined;
  const [valid, dirty] = [subblocks.valid[slot], subblocks.dirtyParts(slot)];
  return Array.from({ length: spec.line / spec.subblock }, (_, index) =>
    (dirty >>> index) & 1 ? 'dirty' : (valid >>> index) & 1 ? 'valid' : 'invalid',
  );
}

/** A cache just after a record: the sets near the record's own, or near `aroundSet`. */
export function contentsOf(
  simulator: Simulator,
  cache: Cache,
  record: ExplainedRecord | undefined,
  aroundSet?: number,
): ContentsView {
  const { spec, tags, lines, parts } = cache;
  const { policy } = tags;
  const names = new Names(simulator);
  const touched = record?.touched.get(cache);
  const touchedSlot = touched ? tags.slotOf(touched.line) : -1;
  const recordsSet = touched
    ? cache.setIndex.of(lines.highOf(touched.line), lines.lowOf(touched.line))
    : record && setOf(spec, record.address);

  function lineIn(slot: number): LineInWay | undefined {
    if (tags.slots[slot] === 0) return undefined;
    const [high, low] = [lines.highOf(tags.slots[slot]), lines.lowOf(tags.slots[slot])];
    const address = joinHalves(high, low);
    const showsHolders = names.coherence && !names.isTlb(cache) && spec.sharedBy === simulator.machine.coreIds.length;
    return {
      address: hex(address),
      tag: tagOf(spec, address),
      isDirty: tags.dirty[slot] !== 0,
      state: names.stateIn(cache, high, low) || (showsHolders ? names.holderBits(names.entryOf(high, low)) : ''),
      isLocked: tags.locks?.has(0, slot) ?? false,
      isPrefetched: parts.prefetched?.isUnused(slot) ?? false,
      subblocks: subblockStates(cache, slot),
    };
  }

  function victimsView(slots: number[]): ContentsView['victims'] {
    const ways = slots
      .toReversed()
      .slice(0, MOST_CELLS)
      .map((slot, way) => ({ way, line: lineIn(slot), policy: '', isNextVictim: slot === slots[0] }));
    return { ways, capacity: slots.length };
  }

  /** Choosing a victim may change a policy, so it is asked only if it can be put back. */
  function nextVictimIn(set: number): number {
    if (policy.nextVictim) return policy.nextVictim(set);
    const before = new Snapshot(policy);
    if (!before.isComplete) return UNKNOWN_WAY;
    const way = policy.chooseVictim(set, simulator.current.as(Operation.Read));
    before.restore();
    return way;
  }

  function viewOf(set: number): SetView {
    const state = policy.describe?.(set);
    const slots = tags.slots.subarray(set * spec.ways, (set + 1) * spec.ways);
    const nextVictim = tags.isFull(set) ? nextVictimIn(set) : slots.indexOf(0);
    const around = Math.floor(touchedSlot / spec.ways) === set ? touchedSlot % spec.ways : Math.max(0, nextVictim);
    const ways = pageAround(around, MOST_WAYS, spec.ways).map((way): WayView => {
      const slot = set * spec.ways + way;
      const touch = slot !== touchedSlot ? undefined : touched?.outcome === Outcome.Hit ? 'hit' : 'fill';
      const line = lineIn(slot);
      return { way, line, policy: (line && state?.ways?.[way]) ?? '', isNextVictim: way === nextVictim, touch };
    });
    return { set, isRecordsSet: set === recordsSet, policy: state?.set ?? '', ways };
  }

  // Fewer sets leave room for what is shown under them.
  const share = spec.victim > 0 || spec.prefetch ? 0.5 : 1;
  const pageLength = Math.max(1, Math.floor(share * Math.min(MOST_SETS, MOST_CELLS / spec.ways)));
  const shown = pageAround(Math.min(aroundSet ?? recordsSet ?? 0, spec.sets - 1), pageLength, spec.sets).map(viewOf);
  const table = parts.prefetch?.prefetcher.describe?.(MOST_ROWS);
  return {
    name: names.cache(cache),
    sets: spec.sets,
    ways: spec.ways,
    wasReached: touched !== undefined,
    policyKey: policyNamed(spec.replacement).stateKey ?? '',
    shown,
    victims: parts.victims ? victimsView(parts.victims.oldestFirst()) : undefined,
    prefetcher: table && { name: spec.prefetch?.kind ?? '', ...table },
  };
}
