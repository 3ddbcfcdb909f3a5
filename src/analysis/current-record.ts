import { BatchResults } from '../engine/observer';
import { Operation, RecordBatch } from '../trace/records';
import type { RecordObserver, Slice } from './record-observer';

/** Tells a cache's observer which record caused what it sees. */
export class CurrentRecord implements RecordObserver {
  /** Set by `findInstruction`. */
  instructionHigh = 0;
  instructionLow = 0;
  private batch = new RecordBatch();
  private results = new BatchResults(0);
  /** The two halves of each core's last fetch before record `scannedTo`. */
  private readonly lastFetches: Int32Array;
  private scannedTo = 0;

  constructor(cores: number) {
    this.lastFetches = new Int32Array(2 * cores);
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

  get core(): number {
    return this.batch.cores[this.results.current];
  }

  get operation(): Operation {
    return this.batch.operations[this.results.current];
  }

  beforeSlice({ batch, from, to, results }: Slice): number {
    this.batch = batch;
    this.results = results;
    this.scannedTo = from;
    return to;
  }

  afterSlice({ to }: Slice): void {
    this.scanTo(to);
  }

  /** A record belongs to its `@` address or else to its core's last fetch. Returns false if there is neither. */
  findInstruction(): boolean {
    const { batch, lastFetches } = this;
    const index = this.results.current;
    this.scanTo(index + 1);
    const isGiven = (batch.instructionHighs[index] | batch.instructionLows[index]) !== 0;
    this.instructionHigh = isGiven ? batch.instructionHighs[index] : lastFetches[2 * batch.cores[index]];
    this.instructionLow = isGiven ? batch.instructionLows[index] : lastFetches[2 * batch.cores[index] + 1];
    return (this.instructionHigh | this.instructionLow) !== 0;
  }

  private scanTo(end: number): void {
    const { batch, lastFetches } = this;
    const hasOneCore = lastFetches.length === 2;
    let start = this.scannedTo;
    if (hasOneCore) {
      start = end - 1;
      while (start > this.scannedTo && batch.operations[start] !== Operation.Fetch) start--;
    }
    for (let index = start; index < end; index++) {
      if (batch.operations[index] !== Operation.Fetch) continue;
      lastFetches[2 * batch.cores[index]] = batch.highs[index];
      lastFetches[2 * batch.cores[index] + 1] = batch.lows[index];
    }
    this.scannedTo = end;
  }
}
