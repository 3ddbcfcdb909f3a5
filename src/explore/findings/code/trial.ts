// Runs a sample as it was recorded, or as a changed program would have made it.
import type { Config } from '../../../config/resolve';
import { outcomeOf } from '../../../engine/result';
import type { Report } from '../../../report/report';
import { simulate } from '../../../run/simulate';
import { BATCH_CAPACITY, RecordBatch, type SourceLine } from '../../../trace/records';
import type { RecordSource } from '../../../trace/source';
import type { Sample } from './sample';

export interface Rewrite {
  /** The records in their new order. */
  order?: Int32Array;
  /** A record's new address, if it has one. */
  move?: (record: number) => number | undefined;
}

export interface Baseline {
  report: Report;
  /** Each record's `Outcome`. */
  outcomes: Uint8Array;
}

function fill(batch: RecordBatch, sample: Sample, first: number, { order, move }: Rewrite): void {
  const { highs, lows, sizes, operations, cores, sites, instructions } = sample;
  for (let index = 0; index < batch.count; index++) {
    const record = order ? order[first + index] : first + index;
    const address = move?.(record);
    batch.highs[index] = address === undefined ? highs[record] : Math.floor(address / 2 ** 32);
    batch.lows[index] = address ?? lows[record];
    batch.sizes[index] = sizes[record];
    batch.operations[index] = operations[record];
    batch.cores[index] = cores[record];
    batch.instructionHighs[index] = instructions.highOf(sites[record]);
    batch.instructionLows[index] = instructions.lowOf(sites[record]);
  }
}

function replayOf(sample: Sample, rewrite: Rewrite, sources: SourceLine[] = []): RecordSource {
  return async (_settings, { onBatch }) => {
    await Promise.resolve(); // As with a file, no batch comes before the caller has returned.
    const batch = Object.assign(new RecordBatch(), { hasInstructions: true });
    for (let first = 0; first < sample.count; first += BATCH_CAPACITY) {
      batch.count = Math.min(BATCH_CAPACITY, sample.count - first);
      batch.directives = first > 0 ? [] : sources.map((source) => ({ type: 'source', source, index: 0, line: 0 }));
      fill(batch, sample, first, rewrite);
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
