// Adds what became of each record to its use.
import { Outcome, ResultLayout, Server } from '../../src/engine/codes/results';
import { ListedField, UseField } from '../../src/programs/stream/codes';
import { BATCH_CAPACITY, Operation } from '../../src/trace/operation';
import { straddles } from '../engine/base/address';
import { Origin, originsOf } from './batch';
import { Region } from './blocks';
import * as host from './host';
import { Action, newestTally, Tally, Use } from './segments';

/** `ListedField`s. */
export const LISTED = memory.data(4 * ListedField.Width * BATCH_CAPACITY, 64);

let cacheCount = 0;
/** Of the last `countListed`: the counted reads and writes that missed, and their ticks. */
export let listedMisses = 0;
export let listedMissTicks: f64 = 0;

export function setCaches(count: i32): void {
  cacheCount = count;
}

function addTo(floats: usize, index: i32, amount: f64): void {
  store<f64>(floats + 8 * index, load<f64>(floats + 8 * index) + amount);
}

function totalsOf(use: Use): usize {
  if (use.totals == 0) use.totals = heap.alloc(8 * (UseField.ServedByCache + cacheCount));
  return use.totals;
}

/** A record that crosses the edge of a line of its side's size is two look-ups. */
export function countListed(slot: i32, count: i32, dataLine: i32, fetchLine: i32): void {
  const origins = originsOf(slot);
  let misses = 0;
  let missTicks: f64 = 0;
  for (let entry = LISTED, end = entry + 4 * ListedField.Width * count; entry < end; entry += 4 * ListedField.Width) {
    const origin = Origin.of(origins, load<i32>(entry, 4 * ListedField.Record));
    const result = load<i32>(entry, 4 * ListedField.Result);
    const address = load<u64>(entry, 4 * ListedField.Low);
    const ticks = load<f64>(entry, 4 * ListedField.Ticks);
    const use = origin.use;
    const totals = use.totals != 0 ? use.totals : totalsOf(use);
    const isFetch = use.action.operation == Operation.Fetch;
    const outcome = min(result & ResultLayout.OutcomeMask, Outcome.Skipped);
    addTo(totals, UseField.Outcomes + outcome, 1);
    addTo(totals, UseField.Ticks, ticks);
    if (straddles(address as i32, use.action.size, isFetch ? fetchLine : dataLine))
      addTo(totals, UseField.Straddles, 1);
    if (outcome == Outcome.Hit || outcome == Outcome.Skipped || isFetch) continue;
    misses++;
    missTicks += ticks;
    const server = (result >> ResultLayout.ServerShift) & ResultLayout.ServerMask;
    const other = server == Server.Memory ? UseField.ServedByMemory : UseField.ServedByCore;
    addTo(totals, server < Server.FirstCore ? UseField.ServedByCache + server : other, 1);
    const block = origin.block;
    if (block.structSize == 0) continue;
    addTo(changetype<Region>(block.region).fieldCounts, 2 * block.fieldAt(address - block.start) + 1, 1);
  }
  listedMisses = misses;
  listedMissTicks = missTicks;
}

/** For a clock that times records later. */
export function addTicks(use: Use, ticks: f64): void {
  addTo(totalsOf(use), UseField.Ticks, ticks);
}

/** Tells the host of each counted tally, and then of each of its uses. */
export function visitTallies(): void {
  for (let next = changetype<usize>(newestTally); next != 0;) {
    const tally = changetype<Tally>(next);
    next = changetype<usize>(tally.previous);
    if (tally.runs == 0) continue;
    host.onRuns(tally.context, tally.segment.id, tally.runs as f64, tally.fetches as i32);
    for (let place = tally.firstAction; place < tally.end; place += offsetof<Action>()) {
      const action = changetype<Action>(place);
      for (let use = action.firstUse; changetype<usize>(use) != 0; use = changetype<Use>(use.next)) {
        const isCurrent = use == action.use && (action.operation != Operation.Fetch || action.straddles);
        const accesses = use.accesses + (isCurrent ? (tally.runs as i64) : 0);
        if (accesses == 0 && use.totals == 0) continue;
        const fields = use.fields;
        host.onUse(
          action.step,
          changetype<i32>(use.region),
          accesses as f64,
          use.totals,
          fields as i32,
          (fields >> 32) as i32,
        );
      }
    }
  }
}
