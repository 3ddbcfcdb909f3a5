import { hex, joinHalves } from '../../base/address';
import type { Cache } from '../../engine/cache/cache';
import { EquippedCache } from '../../engine/equipped-cache';
import { setOf } from '../../engine/machine';
import { Outcome } from '../../engine/result';
import type { Simulator } from '../../engine/simulator';
import { Snapshot } from '../reflective-snapshot';
import { tagOf } from './address-split';
import type { ExplainedRecord } from './explainer';
import { Names } from './names';
import { isUnusedPrefetch, type SubblockState, subblockStates } from './slot-facts';

const MOST_WAYS = 64;
const MOST_CELLS = 32;
const MOST_SETS = 8;
const MOST_ROWS = 8;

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

/** A cache just after a record: the sets near the record's own, or near `aroundSet`. */
export function contentsOf(
  simulator: Simulator,
  cache: Cache,
  record: ExplainedRecord | undefined,
  aroundSet?: number,
): ContentsView {
  const { spec, contents, lines, policy } = cache;
  const names = new Names(simulator);
  const touched = record?.touched.get(cache);
  const touchedSlot = touched ? contents.slotOf(touched.line) : -1;
  const recordsSet = touched
    ? cache.setIndex.of(lines.highOf(touched.line), lines.lowOf(touched.line))
    : record && setOf(spec, record.address);
  cache.hot?.replay();
  // Choosing a victim may change a policy.
  const before = new Snapshot(policy);

  function lineIn(slot: number): LineInWay | undefined {
    if (contents.slots[slot] === 0) return undefined;
    const [high, low] = [lines.highOf(contents.slots[slot]), lines.lowOf(contents.slots[slot])];
    const address = joinHalves(high, low);
    const showsHolders = names.coherence && !names.isTlb(cache) && spec.sharedBy === simulator.machine.coreIds.length;
    return {
      address: hex(address),
      tag: tagOf(spec, address),
      isDirty: contents.dirty[slot] !== 0,
      state: names.stateIn(cache, high, low) || (showsHolders ? names.holderBits(names.entryOf(high, low)) : ''),
      isLocked: contents.locks?.has(0, slot) ?? false,
      isPrefetched: isUnusedPrefetch(cache, slot),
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

  function viewOf(set: number): SetView {
    const state = policy.describe?.(set);
    const slots = contents.slots.subarray(set * spec.ways, (set + 1) * spec.ways);
    const nextVictim = contents.isFull(set) ? (policy.nextVictim?.(set) ?? policy.chooseVictim(set)) : slots.indexOf(0);
    before.restore();
    const around = Math.floor(touchedSlot / spec.ways) === set ? touchedSlot % spec.ways : nextVictim;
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
  const equipped = cache instanceof EquippedCache ? cache : undefined;
  const table = equipped?.prefetch?.prefetcher.describe?.(MOST_ROWS);
  return {
    name: names.cache(cache),
    sets: spec.sets,
    ways: spec.ways,
    wasReached: touched !== undefined,
    policyKey: cache.policyDefinition.stateKey ?? '',
    shown,
    victims: equipped?.victims ? victimsView(equipped.victims.oldestFirst()) : undefined,
    prefetcher: table && { name: spec.prefetch?.kind ?? '', ...table },
  };
}
