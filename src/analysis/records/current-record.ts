import { BatchResults } from '../../engine/observer';
import { InstructionFinder } from '../../trace/instruction-finder';
import { type Operation, RecordBatch } from '../../trace/records';
import type { RecordObserver, Slice } from './record-observer';

/** Tells a cache's observer which record caused what it sees. */
export class CurrentRecord implements RecordObserver {
  readonly instruction: InstructionFinder;
  private batch = new RecordBatch();
  private results = new BatchResults(0);

  constructor(cores: number) {
    this.instruction = new InstructionFinder(cores);
  }

  get line(): number {
    return this.batch.lines[this.results.current];
  }

  get high(): number {
    return this.batch.highs[this.results.current];
  }

  get low(): number {
    return this.batch.lows[this.results.current];
  }

  get size(): number {
    return this.batch.sizes[this.results.current];
  }

  get core(): number {
    return this.batch.cores[this.results.current];
  }

  get operation(): Operation {
    return this.batch.operations[this.results.current];
  }

  beforeSlice({ batch, from, to, results }: Slice): number {
    this.batch = batch;
    this.results = results;
    this.instruction.startAt(from);
    return to;
  }

  afterSlice({ batch, to }: Slice): undefined {
    this.instruction.passTo(batch, to);
    // The final flush is laid to the last record.
    this.results.current = to - 1;
  }

  /** Leaves it in `instruction`. Returns false if the record has none. */
  findInstruction(): boolean {
    return this.instruction.find(this.batch, this.results.current);
  }
}
