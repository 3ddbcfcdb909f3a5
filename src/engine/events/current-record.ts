import { InstructionFinder } from '../../trace/instruction-finder';
import { type Operation, RecordBatch } from '../../trace/records';

/** The record that caused the event which an observer is hearing of. After a slice, it is the slice's last record. */
export class CurrentRecord {
  batch = new RecordBatch();
  index = 0;
  readonly instruction: InstructionFinder;

  constructor(cores: number) {
    this.instruction = new InstructionFinder(cores);
  }

  get traceLine(): number {
    return this.batch.lines[this.index];
  }

  get high(): number {
    return this.batch.highs[this.index];
  }

  get low(): number {
    return this.batch.lows[this.index];
  }

  get size(): number {
    return this.batch.sizes[this.index];
  }

  get core(): number {
    return this.batch.cores[this.index];
  }

  get operation(): Operation {
    return this.batch.operations[this.index];
  }

  beginSlice(batch: RecordBatch, from: number, to: number): void {
    this.batch = batch;
    this.instruction.beginSlice(batch, from, to);
  }

  endSlice(to: number, fetchingCores: number): void {
    this.instruction.endSlice(fetchingCores);
    this.index = to - 1;
  }

  /** Leaves the address in `instruction`. Returns false if the record has none. */
  findInstruction(): boolean {
    return this.instruction.find(this.index);
  }
}
