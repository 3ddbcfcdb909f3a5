import { Column } from '../../../src/engine/codes/events';
import { EVERYTHING, Operation } from '../../../src/trace/operation';
import { Cache } from '../cache/cache';
import { Coherence } from '../coherence/coherence';
import { current } from '../core/access';
import * as batch from '../core/batch';
import { clock } from '../core/clock';
import { eventBuffer, flushEvents } from '../core/event-buffer';
import { laneOf } from '../core/hit-filter';
import { listedRecords } from '../core/listed';
import { machine } from '../core/machine';

export function columnAt(column: Column): usize {
  switch (column) {
    case Column.Operations:
      return batch.OPERATIONS;
    case Column.Cores:
      return batch.CORES;
    case Column.Highs:
      return batch.HIGHS;
    case Column.Lows:
      return batch.LOWS;
    case Column.Sizes:
      return batch.SIZES;
    case Column.TraceLines:
      return batch.TRACE_LINES;
    case Column.InstructionHighs:
      return batch.INSTRUCTION_HIGHS;
    case Column.InstructionLows:
      return batch.INSTRUCTION_LOWS;
    case Column.Listed:
      return changetype<usize>(batch.listed);
    case Column.Results:
      return changetype<usize>(batch.results);
    case Column.Ticks:
      return changetype<usize>(batch.ticks);
    case Column.Notes:
      return changetype<usize>(batch.notes);
    default:
      return changetype<usize>(batch.hitChances);
  }
}

export function eventsAt(): usize {
  return changetype<usize>(eventBuffer);
}

/** Returns how many of the records it listed. */
export function simulate(from: i32, to: i32): i32 {
  machine.simulate(from, to);
  flushEvents();
  return listedRecords.end();
}

/** The next slice counts them with its own hits. `split` of them are two accesses each. */
export function addFetchHits(core: i32, count: i32, split: i32): void {
  laneOf(core, Operation.Fetch).taken += count;
  laneOf(core, Operation.Fetch).split += split;
}

export function plainFetches(): i32 {
  return machine.plainFetches;
}

/** What the flush causes is laid to the last record. */
export function flushAtEnd(lastRecord: i32): void {
  current.beginRecord(lastRecord, 0, false);
  current.size = 0;
  machine.flush(0, EVERYTHING);
  flushEvents();
}

/** Between slices. While it is traced, no hit is deferred. */
export function setTraced(isTraced: bool): void {
  current.hasTracer = isTraced;
  for (let nth = 0; nth < machine.caches.length; nth++) {
    const hot = machine.caches[nth].parts.hot;
    if (hot) hot.setOff(isTraced);
  }
}

export function observeCache(cache: Cache, interests: i32): void {
  cache.parts.events.observe(interests);
}

export function observeContention(coherence: Coherence): void {
  coherence.observe();
}

/** Before the first record. */
export function keepHistory(cache: Cache): void {
  cache.parts.events.keepHistory(cache.parts.lines);
}

export function stopCountingResidents(cache: Cache): void {
  const prefetch = cache.prefetch;
  if (prefetch) prefetch.stopCountingResidents();
}

export function latenciesAt(): usize {
  return changetype<usize>(clock.latencies);
}

export function ticksByEventAt(): usize {
  return changetype<usize>(clock.ticksByEvent);
}

export function ticksByCoreAt(): usize {
  return changetype<usize>(clock.ticksByCore);
}

export function pendingTicks(): f64 {
  return clock.pending;
}
