// Adds what became of each record to its use.
import { Outcome, ResultLayout, Server } from '../../src/engine/codes/results';
import { UseField } from '../../src/programs/stream/codes';
import { BATCH_CAPACITY } from '../../src/trace/operation';
import { straddles } from '../engine/base/address';
import { addressOf, BLOCKS, isFetch, sizeOf, USES } from './batch';
import { Block, Region } from './blocks';
import * as host from './host';
import { Action, newestTally, Tally, Use } from './segments';

/** For each listed record, in order: its index, its result and its ticks. */
export const LISTED = memory.data(4 * BATCH_CAPACITY, 64);
export const RESULTS = memory.data(4 * BATCH_CAPACITY, 64);
export const TICKS = memory.data(8 * BATCH_CAPACITY, 64);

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
export function countListed(count: i32, dataLine: i32, fetchLine: i32): void {
  let misses = 0;
  let missTicks: f64 = 0;
  for (let nth = 0; nth < count; nth++) {
    const record = load<i32>(4 * nth, LISTED);
    const result = load<i32>(4 * nth, RESULTS);
    const ticks = load<f64>(8 * nth, TICKS);
    const use = load<Use>(4 * record, USES);
    const totals = use.totals != 0 ? use.totals : totalsOf(use);
    const outcome = min(result & ResultLayout.OutcomeMask, Outcome.Skipped);
    addTo(totals, UseField.Outcomes + outcome, 1);
    addTo(totals, UseField.Ticks, ticks);
    if (straddles(addressOf(record) as i32, sizeOf(record), isFetch(record) ? fetchLine : dataLine))
      addTo(totals, UseField.Straddles, 1);
    if (outcome == Outcome.Hit || outcome == Outcome.Skipped || isFetch(record)) continue;
    misses++;
    missTicks += ticks;
    const server = (result >> ResultLayout.ServerShift) & ResultLayout.ServerMask;
    const other = server == Server.Memory ? UseField.ServedByMemory : UseField.ServedByCore;
    addTo(totals, server < Server.FirstCore ? UseField.ServedByCache + server : other, 1);
    const block = load<Block>(4 * record, BLOCKS);
    if (block.structSize == 0) continue;
    addTo(changetype<Region>(block.region).fieldCounts, 2 * block.fieldAt(addressOf(record) - block.start) + 1, 1);
  }
  listedMisses = misses;
  listedMissTicks = missTicks;
}

/** For a clock that times records later. `LISTED` has their uses. */
export function addLateTicks(count: i32): void {
  for (let nth = 0; nth < count; nth++)
    addTo(totalsOf(load<Use>(4 * nth, LISTED)), UseField.Ticks, load<f64>(8 * nth, TICKS));
}

/** Tells the host of each counted tally, and then of each of its uses. */
export function visitTallies(): void {
  for (let next = changetype<usize>(newestTally); next != 0;) {
    const tally = changetype<Tally>(next);
    next = changetype<usize>(tally.previous);
    if (tally.runs == 0) continue;
    host.onRuns(tally.context, tally.segment.id, tally.runs as f64);
    for (let place = tally.firstAction; place < tally.end; place += offsetof<Action>()) {
      const action = changetype<Action>(place);
      for (let use = action.firstUse; changetype<usize>(use) != 0; use = changetype<Use>(use.next)) {
        if (use.accesses == 0 && use.totals == 0) continue;
        const fields = use.fields;
        host.onUse(
          action.step,
          changetype<i32>(use.region),
          use.accesses as f64,
          use.totals,
          fields as i32,
          (fields >> 32) as i32,
        );
      }
    }
  }
}
