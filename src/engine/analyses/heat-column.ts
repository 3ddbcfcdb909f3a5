import type { Engine } from '../bridge/engine';
import type { Pointer } from '../bridge/exports';
import { HeatEvent } from '../codes/events';

/** The events of one cache since they were last taken, by row and then `HeatEvent`. The engine counts them. */
export class HeatColumn {
  private readonly pointer: Pointer;

  /** Set `s` is in row `s >> rowShift`. */
  constructor(
    private readonly engine: Engine,
    cache: Pointer,
    private readonly rows: number,
    rowShift: number,
  ) {
    this.pointer = engine.wasm.keepHeat(cache, rows, rowShift);
  }

  /** Moves the counts, and the trace line of the first event of each, to a place in two arrays. */
  moveTo(counts: Uint32Array, firstLines: Int32Array, offset: number): void {
    const { engine, pointer } = this;
    const ownCounts = engine.integersAt(engine.wasm.heatCountsAt(pointer), this.rows * HeatEvent.Count);
    counts.set(ownCounts, offset);
    firstLines.set(engine.integersAt(engine.wasm.heatLinesAt(pointer), ownCounts.length), offset);
    ownCounts.fill(0);
  }
}
