import { Most } from '../../../src/base/most';
import { allocate } from '../base/heap';
import { tooManyExclusiveRequests } from '../host/host';

@unmanaged
class BytePast {
  time: i32 = 0;
  writer: i32 = 0;
  /** Of the last write by anyone other than `writer`. */
  othersTime: i32 = 0;
}

function byteAt(history: usize, offset: i32): BytePast {
  return changetype<BytePast>(history + (offset as usize) * offsetof<BytePast>());
}

/** When each byte was last written, for lines that a core has lost to another. It tells true sharing from false. */
export class WriteHistory {
  /** Counts invalidations, which is as fine as "since then" needs. */
  now: i32 = 0;

  constructor(private readonly lineSize: i32) {}

  advance(): void {
    if (++this.now > Most.ExclusiveRequests) tooManyExclusiveRequests();
  }

  /** Returns a new line's history. */
  open(): usize {
    return allocate((this.lineSize as usize) * offsetof<BytePast>());
  }

  noteWrite(history: usize, offset: i32, size: i32, writer: i32): void {
    for (let at = offset; at < offset + size; at++) {
      const byte = byteAt(history, at);
      if (byte.writer != writer) byte.othersTime = byte.time;
      byte.writer = writer;
      byte.time = this.now;
    }
  }

  othersWroteSince(time: i32, history: usize, offset: i32, size: i32, reader: i32): bool {
    for (let at = offset; at < offset + size; at++) {
      const byte = byteAt(history, at);
      if ((byte.writer == reader ? byte.othersTime : byte.time) >= time) return true;
    }
    return false;
  }
}
