import { BATCH_BYTES, BATCH_CAPACITY, RecordBatch } from '../../trace/records';
import { ListedField } from './codes';

/** The floats at the head of a slot. */
export const enum SlotField {
  Records,
  Toggles,
  /** The engine writes the rest. */
  Listed,
  CountedRecords,
  /** Of a read or a write that hits. */
  HitTicks,
  /** A record that crosses the edge of a line of this size is two look-ups. */
  DataLine,
  FetchLine,
  Count = 8,
}

const LISTED_AT = BATCH_BYTES + 8 * SlotField.Count;
const TOGGLES_AT = LISTED_AT + 4 * ListedField.Width * BATCH_CAPACITY;
export const SLOT_BYTES = TOGGLES_AT + 4 * (BATCH_CAPACITY + 2);

/** A batch on its way to the engine, and its results on their way back. Two threads may share its buffer. */
export class Slot {
  readonly batch: RecordBatch;
  readonly header: Float64Array;
  /** `ListedField`s, as integers and as floats. */
  readonly listed: Int32Array;
  readonly listedTicks: Float64Array;
  /** The records before which counting goes on or off. */
  readonly toggles: Int32Array;
  /** From 1. Only the decoder knows it. */
  batchNumber = 0;

  constructor(
    readonly index: number,
    buffer: ArrayBufferLike,
  ) {
    this.batch = new RecordBatch(buffer);
    this.header = new Float64Array(buffer, BATCH_BYTES, SlotField.Count);
    this.listed = new Int32Array(buffer, LISTED_AT, ListedField.Width * BATCH_CAPACITY);
    this.listedTicks = new Float64Array(buffer, LISTED_AT, this.listed.length / 2);
    this.toggles = new Int32Array(buffer, TOGGLES_AT, BATCH_CAPACITY + 1);
  }

  clear(batchNumber: number): void {
    this.batchNumber = batchNumber;
    this.header.fill(0);
    this.batch.hasInstructions = false;
    this.batch.directives = [];
  }

  /** Two toggles with no record between them cancel. */
  toggleCounting(record: number): void {
    const { header, toggles } = this;
    if (toggles[header[SlotField.Toggles] - 1] === record) header[SlotField.Toggles]--;
    else toggles[header[SlotField.Toggles]++] = record;
  }
}
