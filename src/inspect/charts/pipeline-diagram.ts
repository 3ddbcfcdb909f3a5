import { NO_LINE, type SourceProfile } from '../../analysis/records/source-profile';
import { hexOfHalves } from '../../base/address';
import type { InFlightInstruction } from '../../timing/pipeline/instruction';
import type { TimingObserver } from '../../timing/observer';
import { Kind, MOST_RECORDS_OF_INSTRUCTION } from '../../trace/instruction-facts';
import type { PackedTrace, RecordPlace } from '../../trace/store/packed-trace';
import { RecordBatch } from '../../trace/records';
import type { Replay } from '../replay';
import type { PipelineRow } from './views';

const ROWS = 16;
/** The rows turn a page at a time, so that they hold still while the cursor moves among them. */
const RECORDS_PER_PAGE = 12;
const ROWS_ABOVE = 2;
/** Indexed by `Kind`. */
const KIND_NAMES = ['', 'multiply', 'divide', 'branch', 'jump', 'indirect jump', 'call', 'indirect call', 'return'];

type Stages = Omit<PipelineRow, 'line' | 'address' | 'text'> & { record: number; what: string };

/** Keeps the stages of the instructions that start from record `first` up to `end`. */
class StageWatcher implements TimingObserver {
  readonly rows: Stages[] = [];
  isComplete = false;

  constructor(
    readonly first: number,
    private readonly end: number,
    private readonly isInOrder: boolean,
  ) {}

  retired(flight: InFlightInstruction): void {
    const { record, fetchedAt, decodedAt, dispatchedAt, executedAt, completedAt, retiredAt, kind, isMispredicted } =
      flight;
    this.isComplete ||= flight.end >= this.end;
    if (record < this.first || record >= this.end || !flight.hasFetch) return;
    const entered = this.isInOrder
      ? [fetchedAt, decodedAt, executedAt, completedAt, retiredAt]
      : [fetchedAt, decodedAt, dispatchedAt, executedAt, completedAt, retiredAt];
    const access = flight.reads ? 'load' : flight.firstAccess < flight.end ? 'store' : '';
    this.rows.push({ record, entered, isMispredicted, what: kind === Kind.Plain ? access : KIND_NAMES[kind] });
  }

  readonly span = () => undefined;
  readonly done = () => undefined;
}

/** When the instructions around a record entered each stage. */
export function diagramAround(
  place: RecordPlace,
  isInOrder: boolean,
  source: SourceProfile,
  records: PackedTrace,
  replay: Replay,
): PipelineRow[] {
  const page = place.number - (place.number % RECORDS_PER_PAGE);
  const first = Math.max(0, page - (ROWS_ABOVE + 1) * MOST_RECORDS_OF_INSTRUCTION);
  const watcher = new StageWatcher(
    first,
    Math.min(records.recordCount, page + ROWS * MOST_RECORDS_OF_INSTRUCTION),
    isInOrder,
  );
  replay.watch(watcher);
  const top = Math.max(0, watcher.rows.findLastIndex(({ record }) => record <= page) - ROWS_ABOVE);
  const batch = new RecordBatch();
  let unpacked = -1;
  return watcher.rows.slice(top, top + ROWS).map(({ record, what, ...row }) => {
    const { batch: batchNumber, index, line } = records.placeOf(record) ?? place;
    if (batchNumber !== unpacked) records.unpack((unpacked = batchNumber), batch);
    const own = source.lineOf(batch.highs[index], batch.lows[index]);
    return {
      ...row,
      line,
      address: hexOfHalves(batch.highs[index], batch.lows[index]),
      text: own === NO_LINE ? what : source.lines[own].source.text,
    };
  });
}
