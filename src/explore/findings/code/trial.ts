// Runs a sample as it was recorded, or as a changed program would have made it.
import type { AddressTable } from '../../../base/address-table';
import type { Config } from '../../../config/resolve';
import { outcomeOf } from '../../../engine/result';
import type { Report } from '../../../report/report';
import { simulate } from '../../../run/simulate';
import { BATCH_CAPACITY, Operation, RecordBatch, type SourceLine } from '../../../trace/records';
import type { RecordSource } from '../../../trace/source';
import { COLUMNS, type Sample } from './sample';

/** Gives the new address of a read or write, if it has one. */
type Move = (record: number) => number | undefined;

/** One or the other. */
export interface Rewrite {
  /** The records in their new order. */
  order?: Int32Array;
  move?: Move;
}

export interface Baseline {
  report: Report;
  /** Each record's `Outcome`. */
  outcomes: Uint8Array;
}

function gather(from: Int32Array | Uint8Array, order: Int32Array, to: Int32Array | Uint8Array): void {
  for (let index = 0; index < order.length; index++) to[index] = from[order[index]];
}

function fillInstructions(batch: RecordBatch, sites: Int32Array, instructions: AddressTable): void {
  const { instructionHighs, instructionLows, count } = batch;
  for (let index = 0; index < count; index++) {
    instructionHighs[index] = instructions.highOf(sites[index]);
    instructionLows[index] = instructions.lowOf(sites[index]);
  }
}

function moveAll({ count, operations, highs, lows }: RecordBatch, first: number, move: Move): void {
  for (let index = 0; index < count; index++) {
    const address = operations[index] === Operation.Fetch ? undefined : move(first + index);
    if (address === undefined) continue;
    highs[index] = address / 2 ** 32;
    lows[index] = address;
  }
}

function fill(batch: RecordBatch, sites: Int32Array, sample: Sample, first: number, { order, move }: Rewrite): void {
  const end = first + batch.count;
  const take = (from: Int32Array | Uint8Array, to: Int32Array | Uint8Array) =>
    order ? gather(from, order.subarray(first, end), to) : to.set(from.subarray(first, end));
  for (const column of COLUMNS) take(sample[column], batch[column]);
  take(sample.sites, sites);
  fillInstructions(batch, sites, sample.instructions);
  if (move) moveAll(batch, first, move);
}

function replayOf(sample: Sample, rewrite: Rewrite, sources: SourceLine[] = []): RecordSource {
  return async (_settings, { onBatch }) => {
    await Promise.resolve(); // As with a file, no batch comes before the caller has returned.
    const batch = Object.assign(new RecordBatch(), { hasInstructions: true });
    const sites = new Int32Array(BATCH_CAPACITY);
    for (let first = 0; first < sample.count; first += BATCH_CAPACITY) {
      batch.count = Math.min(BATCH_CAPACITY, sample.count - first);
      batch.directives = first > 0 ? [] : sources.map((source) => ({ type: 'source', source, index: 0, line: 0 }));
      fill(batch, sites, sample, first, rewrite);
      onBatch(batch);
    }
    return sample.summary;
  };
}

export async function runBaseline(config: Config, sample: Sample): Promise<Baseline> {
  const outcomes = new Uint8Array(sample.count);
  let first = -BATCH_CAPACITY;
  const { report } = await simulate(config, replayOf(sample, {}, sample.sources), {
    watch: (simulation) =>
      simulation.observe({
        beforeBatch: () => (first += BATCH_CAPACITY),
        afterSlice({ results: { listed, listedCount, results } }): undefined {
          for (let nth = 0; nth < listedCount; nth++) outcomes[first + listed[nth]] = outcomeOf(results[listed[nth]]);
        },
      }),
  });
  return { report, outcomes };
}

export async function runRewritten(config: Config, sample: Sample, rewrite: Rewrite): Promise<Report> {
  return (await simulate(config, replayOf(sample, rewrite))).report;
}
