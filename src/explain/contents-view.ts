import { hex, joinHalves } from '../base/address';
import type { Cache } from '../engine/cache';
import { setOf } from '../engine/machine';
import { Outcome } from '../engine/result';
import type { Simulator } from '../engine/simulator';
import { Snapshot } from '../engine/snapshot';
import { tagOf } from './address-split';
import type { ExplainedRecord } from './explainer';
import { Names } from './names';

const MOST_WAYS = 64;
const MOST_CELLS = 32;
const MOST_SETS = 8;

export interface WayView {
  way: number;
  /** Missing in an invalid way. */
  line?: { address: string; tag: string; isDirty: boolean; state: string };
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

  function viewOf(set: number): SetView {
    const state = policy.describe?.(set);
    const slots = contents.slots.subarray(set * spec.ways, (set + 1) * spec.ways);
    const nextVictim = contents.isFull(set) ? policy.chooseVictim(set) : slots.indexOf(0);
    before.restore();
    const around = Math.floor(touchedSlot / spec.ways) === set ? touchedSlot % spec.ways : nextVictim;
    const ways = pageAround(around, MOST_WAYS, spec.ways).map((way): WayView => {
      const [slot, high, low] = [set * spec.ways + way, lines.highOf(slots[way]), lines.lowOf(slots[way])];
      const address = joinHalves(high, low);
      const holders =
        names.coherence && spec.sharedBy === simulator.machine.coreIds.length
          ? names.holderBits(names.entryOf(high, low))
          : '';
      const line = {
        address: hex(address),
        tag: tagOf(spec, address),
        isDirty: contents.dirty[slot] !== 0,
        state: names.stateIn(cache, high, low) || holders,
      };
      const touch = slot !== touchedSlot ? undefined : touched?.outcome === Outcome.Hit ? 'hit' : 'fill';
      return {
        way,
        line: slots[way] === 0 ? undefined : line,
        policy: (slots[way] !== 0 && state?.ways?.[way]) || '',
        isNextVictim: way === nextVictim,
        touch,
      };
    });
    return { set, isRecordsSet: set === recordsSet, policy: state?.set ?? '', ways };
  }

  const pageLength = Math.max(1, Math.min(MOST_SETS, Math.floor(MOST_CELLS / spec.ways)));
  const shown = pageAround(Math.min(aroundSet ?? recordsSet ?? 0, spec.sets - 1), pageLength, spec.sets).map(viewOf);
  return {
    name: names.cache(cache),
    sets: spec.sets,
    ways: spec.ways,
    wasReached: touched !== undefined,
    policyKey: cache.policyDefinition.stateKey ?? '',
    shown,
  };
}
