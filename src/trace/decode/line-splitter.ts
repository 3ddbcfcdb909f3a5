import { joinBytes } from '../../base/encoding';
import { LIMITS } from '../../base/limits';
import { Byte, findBreak, lastByteOfBreak } from './bytes';

export interface LineSink {
  /** Whole lines, each with its break. */
  lines(bytes: Uint8Array, start: number, end: number): void;
  /** The second half of a CR LF came in the next chunk, and is left out. */
  skipLineFeed?(): void;
  lineTooLong(): never;
}

/** Cuts chunks of UTF-8 at line breaks, and copies only the line that spans two chunks. */
export class LineSplitter {
  private unfinished: Uint8Array[] = [];
  private unfinishedLength = 0;
  private endedInCarriageReturn = false;

  constructor(private readonly sink: LineSink) {}

  push(chunk: Uint8Array): void {
    if (chunk.length === 0) return;
    let start = this.endedInCarriageReturn && chunk[0] === Byte.LineFeed ? 1 : 0;
    if (start > 0) this.sink.skipLineFeed?.();
    this.endedInCarriageReturn = chunk[chunk.length - 1] === Byte.CarriageReturn;

    let end = chunk.length;
    while (end > start && chunk[end - 1] !== Byte.LineFeed && chunk[end - 1] !== Byte.CarriageReturn) end--;
    if (end > start && this.unfinishedLength > 0) {
      const firstEnd = lastByteOfBreak(chunk, findBreak(chunk, start)) + 1;
      this.finishLine(chunk.subarray(start, firstEnd));
      start = firstEnd;
    }
    if (end > start) this.sink.lines(chunk, start, end);

    if (end < chunk.length) {
      this.unfinished.push(new Uint8Array(chunk.subarray(end)));
      this.unfinishedLength += chunk.length - end;
      if (this.unfinishedLength > LIMITS.traceLineBytes) this.sink.lineTooLong();
    }
  }

  /** Returns whether the last line had no break. */
  finish(): boolean {
    const isUnfinished = this.unfinishedLength > 0;
    if (isUnfinished) this.finishLine(Uint8Array.of(Byte.LineFeed));
    return isUnfinished;
  }

  private finishLine(ending: Uint8Array): void {
    const line = joinBytes([...this.unfinished, ending]);
    this.unfinished = [];
    this.unfinishedLength = 0;
    this.sink.lines(line, 0, line.length);
  }
}
