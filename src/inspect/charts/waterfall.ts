import { hexOfHalves } from '../../base/address';
import { OUTCOME_NAMES, outcomeOf } from '../../engine/result';
import type { PackedTrace, RecordPlace } from '../../trace/store/packed-trace';
import { RecordBatch } from '../../trace/records';
import type { InspectedRun } from '../inspected-run';
import type { Replay } from '../replay';
import type { WaterfallRow } from './views';

const ROWS = 20;
/** The rows turn a page at a time, so that they hold still while the cursor moves among them. */
const ROWS_PER_PAGE = 12;
/** Indexed by `Operation`. */
const LETTERS = ['R', 'W', 'I', 'M', 'R', 'flush', 'invalidate'];

/** When the records around one started, and what each spent its cycles on. */
export function waterfallAround(
  place: RecordPlace,
  { outcomes, simulation }: InspectedRun,
  records: PackedTrace,
  replay: Replay,
): WaterfallRow[] {
  const { ledger } = simulation.clock;
  const first = Math.max(0, place.number - (place.number % ROWS_PER_PAGE) - (ROWS - ROWS_PER_PAGE) / 2);
  const end = Math.min(first + ROWS, records.recordCount);
  const times = replay.timesOf(first, end);
  const origin = Math.min(...times.map(({ from }) => from));
  const batch = new RecordBatch();
  let unpacked = -1;
  return times.map(({ from, to, spans }, row) => {
    const { batch: batchNumber, index, line } = records.placeOf(first + row) ?? place;
    if (batchNumber !== unpacked) records.unpack((unpacked = batchNumber), batch);
    return {
      line,
      core: batch.cores[index],
      label: `${LETTERS[batch.operations[index]]} ${batch.sizes[index] > 0 ? hexOfHalves(batch.highs[index], batch.lows[index]) : ''}`,
      outcome: OUTCOME_NAMES[outcomeOf(outcomes.of(first + row).result)],
      start: ledger.inCycles(from - origin),
      cycles: ledger.inCycles(to - from),
      spans: spans
        .filter((span) => span.to > span.from)
        .map((span) => ({
          part: ledger.listed.indexOf(span.part),
          cycles: ledger.inCycles(span.to - span.from),
        })),
    };
  });
}
