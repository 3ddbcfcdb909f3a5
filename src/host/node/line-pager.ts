import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { LIMITS } from '../../base/limits';
import { inputError } from '../../base/problem';
import { formatBytes, printable } from '../../base/words';
import type { TraceInput } from '../../trace/source';
import type { PageRequest, PagerQueries } from '../../protocol/viewer';
import { LineSplitter } from '../../trace/decode/line-splitter';
import { Byte } from '../../trace/decode/bytes';
import { textOf } from '../../trace/write/as-text';
import { fileError } from './file-errors';
import { inputTrace, isStoredAsUtf8 } from './trace-files';

const SEGMENT_BYTES = 16 * 1024;
const LONGEST_SHOWN = 400;

/** Reads any lines of a trace of any size. One that is compressed, binary or not UTF-8 is first copied to a temporary file. */
export class LinePager implements PagerQueries {
  lineCount = 0;
  private descriptor: number | undefined;
  private spillFolder: string | undefined;
  /** Segment `n` has the lines after the first `linesBefore[n]`, from byte `starts[n]` up to the next segment's. */
  private readonly linesBefore = [0];
  private readonly starts = [0];
  private length = 0;

  /** Pages can be read as soon as `onProgress` has been called. It may throw to stop. */
  async index(trace: TraceInput, onProgress: (progress: number | undefined) => void): Promise<void> {
    try {
      const isInPlace = 'path' in trace && isStoredAsUtf8(trace.path);
      if (isInPlace) this.descriptor = openSync(trace.path, 'r');
      const spill = isInPlace ? undefined : this.openSpill();
      const splitter = new LineSplitter({
        lines: (bytes, start, end) => {
          if (spill !== undefined) writeFileSync(spill, bytes.subarray(start, end));
          this.count(bytes, start, end);
        },
        skipLineFeed: () => (this.length += isInPlace ? 1 : 0),
        lineTooLong: () => {
          throw inputError('limit', 'A line is too long to show; this is not a text trace');
        },
      });
      for await (const { bytes, progress } of textOf(inputTrace(trace))) {
        splitter.push(bytes);
        onProgress(progress);
        if (!isInPlace && this.length > LIMITS.viewerCopyBytes) {
          const limit = formatBytes(LIMITS.viewerCopyBytes);
          throw inputError(
            'limit',
            `The viewer shows this trace up to its limit of ${limit} unpacked; a run covers all of it`,
          );
        }
      }
      splitter.finish();
    } catch (error) {
      throw fileError(error, trace.name);
    }
  }

  page({ from, count }: PageRequest): string[] {
    const { linesBefore, starts, descriptor } = this;
    if (descriptor === undefined) return [];
    const last = Math.min(from + count - 1, this.lineCount);
    const first = linesBefore.findLastIndex((before) => before < from);
    let after = first + 1;
    while (after < linesBefore.length && linesBefore[after] < last) after++;
    const bytes = Buffer.alloc((starts.at(after) ?? this.length) - starts[first]);
    const text = bytes.toString('utf8', 0, readSync(descriptor, bytes, 0, bytes.length, starts[first]));
    const lines = text.replace(/^\ufeff/, '').split(/\r\n?|\n/);
    return lines
      .slice(from - 1 - linesBefore[first], last - linesBefore[first])
      .map((line) => printable(line.slice(0, LONGEST_SHOWN)));
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
    if (this.spillFolder) rmSync(this.spillFolder, { recursive: true, force: true });
  }

  private openSpill(): number {
    this.spillFolder = mkdtempSync(path.join(os.tmpdir(), 'hitmap-'));
    this.descriptor = openSync(path.join(this.spillFolder, 'trace'), 'w+');
    // Where an open file may be deleted, that frees its space however the editor ends.
    if (process.platform !== 'win32') rmSync(this.spillFolder, { recursive: true });
    return this.descriptor;
  }

  private count(bytes: Uint8Array, start: number, end: number): void {
    const offset = this.length - start;
    let { lineCount } = this;
    let segmentEnd = this.starts[this.starts.length - 1] + SEGMENT_BYTES - offset;
    for (let at = start; at < end; at++) {
      const byte = bytes[at];
      if (byte > Byte.CarriageReturn) continue;
      if (byte !== Byte.LineFeed && (byte !== Byte.CarriageReturn || (at + 1 < end && bytes[at + 1] === Byte.LineFeed)))
        continue;
      lineCount++;
      // A carriage return at the end may yet be followed by its line feed.
      if (at < segmentEnd || (byte === Byte.CarriageReturn && at + 1 === end)) continue;
      this.linesBefore.push(lineCount);
      this.starts.push(offset + at + 1);
      segmentEnd = at + SEGMENT_BYTES;
    }
    this.lineCount = lineCount;
    this.length += end - start;
  }
}
