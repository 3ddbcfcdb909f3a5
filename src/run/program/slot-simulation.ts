// The engine's side of a profile: it simulates each slot's batch, and lists in the slot what became of the records.
import type { RecordObserver, Slice, WhenTimed } from '../../analysis/records/record-observer';
import type { Config } from '../../config/resolve';
import { RecordCounter } from '../../engine/codes/counters';
import type { PlainHit } from '../../engine/events/slice-results';
import { ListedField } from '../../programs/stream/codes';
import type { CoreFetches } from '../../programs/stream/decoder';
import { type Slot, SlotField } from '../../programs/stream/slot';
import type { Report } from '../../report/report';
import { type LiveDirective, RecordBatch } from '../../trace/records';
import type { RecordSource } from '../../trace/source';
import { simulate } from '../simulate';
import type { Simulation } from '../simulation';

/** Plain data, so it can go to a worker. */
export interface SlotJob {
  config: Config;
  /** Whether counting is off at the start. */
  isRestricted: boolean;
}

export interface SlotRun {
  report: Report;
  plainData: PlainHit;
  plainFetch: PlainHit;
}

/** Has each slot simulated in turn. At the end it gives each core's fetches. */
export type SlotSource = (simulateSlot: (slot: Slot) => void) => Promise<CoreFetches[]>;

export type AwaitTicks = (slot: Slot, from: number, to: number) => WhenTimed;

function listResults(
  { header, listed: entries, listedTicks }: Slot,
  { batch: { highs, lows }, from, to, results: slice }: Slice,
): void {
  const { listed, results, ticks, listedCount, plainData, plainFetch } = slice;
  for (
    let nth = 0, at = (ListedField.Width * header[SlotField.Listed]) | 0;
    nth < listedCount;
    nth++, at += ListedField.Width
  ) {
    const record = listed[nth];
    entries[at + ListedField.Record] = record;
    entries[at + ListedField.Result] = results[record];
    entries[at + ListedField.Low] = lows[record];
    entries[at + ListedField.High] = highs[record];
    listedTicks[(at + ListedField.Ticks) >> 1] = ticks[record];
  }
  header[SlotField.Listed] += listedCount;
  header[SlotField.CountedRecords] += to - from;
  header[SlotField.HitTicks] = plainData.ticks;
  header[SlotField.DataLine] = plainData.splitLine;
  header[SlotField.FetchLine] = plainFetch.splitLine;
}

/** A clock that times records later needs `awaitTicks`. */
export async function simulateSlots(
  { config, isRestricted }: SlotJob,
  source: SlotSource,
  awaitTicks?: AwaitTicks,
): Promise<SlotRun> {
  let [current, running]: [Slot?, Simulation?] = [];
  let isCounting = !isRestricted;
  const lister: RecordObserver = {
    afterSlice(slice) {
      if (!current || slice.isWarmup) return undefined;
      listResults(current, slice);
      return slice.isTimedLater ? awaitTicks?.(current, slice.from, slice.to) : undefined;
    },
  };
  const records: RecordSource = async (_settings, { onBatch }) => {
    const direct = (directive: LiveDirective) =>
      onBatch(Object.assign(new RecordBatch(), { directives: [{ ...directive, index: 0, line: 0 }] }));
    direct({ type: 'counting', isOn: isCounting });
    const fetches = await source((slot) => {
      const { batch, header, toggles } = (current = slot);
      batch.count = header[SlotField.Records] | 0;
      batch.directives = [];
      for (let nth = 0; nth < header[SlotField.Toggles]; nth++)
        batch.directives.push({ type: 'counting', isOn: (isCounting = !isCounting), index: toggles[nth], line: 0 });
      onBatch(batch);
    });
    direct({ type: 'counting', isOn: true });
    const simulated = (core: number) => running?.simulator.countersOf(core)[RecordCounter.Instructions] ?? 0;
    direct({
      type: 'repeatedFetches',
      counts: fetches.map(({ instructions, straddles }, core) => ({
        fetches: instructions - simulated(core),
        straddles,
      })),
    });
    return { format: 'program', passedOver: 0, warnings: [] };
  };
  const { report, simulation } = await simulate(config, records, {
    follow: (each) => (running = each).observe(lister),
  });
  const { plainData, plainFetch } = simulation.simulator.results;
  return { report, plainData, plainFetch };
}
