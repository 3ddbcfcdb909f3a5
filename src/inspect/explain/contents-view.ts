import { hex, joinHalves } from '../../base/address';
import type { Cache } from '../../engine/cache';
import { hasSubblocks, setOf } from '../../engine/machine';
import { policyNamed } from '../../engine/replacement';
import { Outcome } from '../../engine/result';
import type { Simulator } from '../../engine/simulator';
import { tagOf } from './address-split';
import type { ExplainedRecord } from './explainer';
import { Names } from './names';

const MOST_WAYS = 64;
const MOST_CELLS = 32;
const MOST_SETS = 8;
const MOST_ROWS = 8;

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

function subblockStates(cache: Cache, slot: number): SubblockState[] | undefined {
  const { spec } = cache;
  if (!hasSubblocks(spec)) return undefined;
  const { valid, dirty } = cache.subblocksIn(slot);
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
  const { spec, lines } = cache;
  const names = new Names(simulator);
  const touched = record?.touched.get(cache);
  const touchedSlot = touched ? cache.slotOf(touched.line) : -1;
  const recordsSet = touched
    ? cache.setIndex.of(lines.highOf(touched.line), lines.lowOf(touched.line))
    : record && setOf(spec, record.address);

  function lineIn(slot: number): LineInWay | undefined {
    if (cache.lineIn(slot) === 0) return undefined;
    const [high, low] = [lines.highOf(cache.lineIn(slot)), lines.lowOf(cache.lineIn(slot))];
    const address = joinHalves(high, low);
    const showsHolders = names.coherence && !names.isTlb(cache) && spec.sharedBy === simulator.machine.coreIds.length;
    return {
      address: hex(address),
      tag: tagOf(spec, address),
      isDirty: cache.isDirty(slot),
      state: names.stateIn(cache, high, low) || (showsHolders ? names.holderBits(high, low) : ''),
      isLocked: cache.isLocked(slot),
      isPrefetched: cache.isUnusedPrefetch(slot),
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
    const state = cache.describePolicy(set);
    const nextVictim = cache.nextVictim(set);
    const around = Math.floor(touchedSlot / spec.ways) === set ? touchedSlot % spec.ways : (nextVictim ?? 0);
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
  const table = cache.describePrefetcher(MOST_ROWS);
  return {
    name: names.cache(cache),
    sets: spec.sets,
    ways: spec.ways,
    wasReached: touched !== undefined,
    policyKey: policyNamed(spec.replacement).stateKey ?? '',
    shown,
    victims: spec.victim > 0 ? victimsView(cache.victimSlots) : undefined,
    prefetcher: table && { name: spec.prefetch?.kind ?? '', ...table },
  };
}
