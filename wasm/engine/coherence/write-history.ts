import { Most } from '../../../src/base/most';
import { allocate } from '../base/heap';
import { tooManyExclusiveRequests } from '../host/host';

const WIDEST_UNIT_BITS = 3;

@unmanaged
class UnitPast {
  time: i32 = 0;
  writer: i32 = 0;
  /** Of the last write by anyone other than `writer`. */
  othersTime: i32 = 0;
}

/** A line's bytes go in units that no write has yet split. A `UnitPast` for each follows this in memory. */
@unmanaged
class LinePast {
  unitBits: i32 = 0;

  @inline
  unitAt(offset: i32): UnitPast {
    const before = offsetof<LinePast>() + ((offset >> this.unitBits) as usize) * offsetof<UnitPast>();
    return changetype<UnitPast>(changetype<usize>(this) + before);
  }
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
    return changetype<usize>(this.newPast(min(WIDEST_UNIT_BITS, ctz(this.lineSize))));
  }

  /** Returns the line's history, which moves if the write splits its units. */
  noteWrite(history: usize, offset: i32, size: i32, writer: i32): usize {
    const alignmentBits = ctz(offset | size);
    let past = changetype<LinePast>(history);
    if (alignmentBits < past.unitBits) past = this.split(past, alignmentBits);
    for (let at = offset; at < offset + size; at += 1 << past.unitBits) {
      const unit = past.unitAt(at);
      if (unit.writer != writer) unit.othersTime = unit.time;
      unit.writer = writer;
      unit.time = this.now;
    }
    return changetype<usize>(past);
  }

  othersWroteSince(time: i32, history: usize, offset: i32, size: i32, reader: i32): bool {
    const past = changetype<LinePast>(history);
    const step = 1 << past.unitBits;
    for (let at = offset & -step; at < offset + size; at += step) {
      const unit = past.unitAt(at);
      if ((unit.writer == reader ? unit.othersTime : unit.time) >= time) return true;
    }
    return false;
  }

  private newPast(unitBits: i32): LinePast {
    const units = (this.lineSize >> unitBits) as usize;
    const past = changetype<LinePast>(allocate(offsetof<LinePast>() + units * offsetof<UnitPast>()));
    past.unitBits = unitBits;
    return past;
  }

  private split(wide: LinePast, unitBits: i32): LinePast {
    const past = this.newPast(unitBits);
    for (let at = 0; at < this.lineSize; at += 1 << unitBits)
      memory.copy(changetype<usize>(past.unitAt(at)), changetype<usize>(wide.unitAt(at)), offsetof<UnitPast>());
    return past;
  }
}
