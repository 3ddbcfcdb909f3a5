import type { Segment } from './program';

export const UNMAPPED = -1;

/** A program's segments, one after another in one buffer. */
export class Memory {
  readonly view: DataView;
  /** By segment. */
  readonly starts: Int32Array;
  readonly sizes: Int32Array;
  readonly offsets: Int32Array;

  constructor(readonly segments: Segment[]) {
    let length = 0;
    this.starts = Int32Array.from(segments, ({ start }) => start);
    this.sizes = Int32Array.from(segments, ({ size }) => size);
    this.offsets = Int32Array.from(segments, ({ size }) => (length += size) - size);
    const bytes = new Uint8Array(length);
    segments.forEach((segment, index) => bytes.set(segment.bytes, this.offsets[index]));
    this.view = new DataView(bytes.buffer);
  }

  /** The segment that has all of these bytes. */
  segmentOf(address: number, size: number): number {
    const from = address >>> 0;
    return this.segments.findIndex((segment) => from >= segment.start && from + size <= segment.start + segment.size);
  }

  /** Zero where nothing is mapped. */
  wordAt(address: number): number {
    const segment = this.segmentOf(address, 4);
    return segment === UNMAPPED
      ? 0
      : this.view.getInt32(this.offsets[segment] + ((address - this.starts[segment]) | 0), true);
  }
}
