import { EVENT_KINDS } from '../../analysis/timeline/heat-grid';
import type { WasmValue } from '../../base/wasm';
import { type Machine, pathOf } from '../../engine/machine';
import { BlockingClock } from '../../timing/blocking';
import type { Inspection } from '../../inspect/inspected-run';
import { charge, type PlainCounts } from './counts';
import type { Kernel, KernelExports } from './kernel';

type Place = 'fateIndexes' | 'fates' | 'fateCount' | 'sites' | 'siteCount' | 'firstRecord';

/** These three are as wasm/watching.ts has them. The fields are counted in words. */
export interface WatchedExports extends KernelExports, Record<Place, WasmValue> {
  watchCache(cache: number, rowShift: number, accessTicks: number): void;
  watchMemory(readTicks: number, writeTicks: number, firstForInstructions: number): void;
  cellsOf(cache: number): number;
}

const enum FateField {
  TicksLow,
  TicksHigh,
  Kind,
  Records,
  Width,
}

const enum SiteField {
  Low,
  High,
  Kind,
  Misses,
  FirstRecord,
  Width = 6,
}

/** Moves what the kernel has seen into an inspection's analyses. */
export class Watchers {
  private readonly wasm: WatchedExports;
  private readonly machine: Machine;
  private readonly clock: BlockingClock;
  /** The run's totals at the end of the last column. */
  private before = { served: 0, ticks: new Float64Array(), elapsed: 0, reads: 0, writes: 0 };

  constructor(
    private readonly kernel: Kernel<WatchedExports>,
    private readonly run: Inspection,
  ) {
    const { caches, memory } = (this.machine = run.config.machine);
    const { timeBase, ticksByPart } = (this.clock = new BlockingClock(this.machine)).ledger;
    const wasm = (this.wasm = kernel.wasm);
    this.before.ticks = ticksByPart.slice();
    caches.forEach((spec, cache) =>
      wasm.watchCache(cache, run.profiles[cache][0].grid.rowShift, spec.latency * timeBase.cycleOf(spec)),
    );
    const cycle = timeBase.cycleOf(memory);
    wasm.watchMemory(memory.latency * cycle, memory.writeLatency * cycle, pathOf(caches, 'instructions').at(0) ?? -1);
  }

  /** Takes records of the loaded batch that are all in one column of time. Returns where it stopped. */
  consume(firstOfBatch: number, from: number, to: number, column: number): number {
    const { wasm, run } = this;
    if (column !== run.timeline.column) {
      this.takeCycles();
      this.takeCells();
      run.timeline.column = column;
    }
    wasm.firstRecord.value = firstOfBatch;
    const end = this.kernel.consume(from, to);
    run.outcomes.append(new Uint16Array(wasm.memory.buffer, wasm.fateIndexes.value + 2 * from, end - from));
    if (end < to) this.takeSites();
    return end;
  }

  finish(): PlainCounts {
    this.takeCycles();
    this.takeSites();
    const counts = this.kernel.finish();
    this.takeCells();
    this.takeSites();
    this.takeFates();
    return counts;
  }

  private wordsAt(address: number, length: number): Uint32Array {
    return new Uint32Array(this.wasm.memory.buffer, address, length);
  }

  private takeCycles(): void {
    const { clock, machine, before } = this;
    const { records, timed } = this.kernel.counts();
    const { ledger } = clock;
    charge(clock, machine, timed, records.fetches);
    const now = (this.before = {
      served: records.all - records.skipped,
      ticks: ledger.ticksByPart.slice(),
      elapsed: ledger.cyclesOf(0),
      reads: timed.reads,
      writes: timed.writes,
    });
    const [{ line }] = machine.caches;
    this.run.cycles.columns.push({
      served: now.served - before.served,
      cycles: ledger.cyclesOfParts(now.ticks.map((ticks, part) => ticks - before.ticks[part])),
      elapsed: now.elapsed - before.elapsed,
      bytesRead: (now.reads - before.reads) * line,
      bytesWritten: (now.writes - before.writes) * line,
    });
  }

  private takeCells(): void {
    const { profiles, lines } = this.run;
    profiles.forEach(([{ grid }], cache) => {
      const cells = this.wordsAt(this.wasm.cellsOf(cache), 2 * grid.rows * EVENT_KINDS);
      for (let cell = 0; 2 * cell < cells.length; cell++) {
        if (cells[2 * cell] === 0) continue;
        const set = Math.floor(cell / EVENT_KINDS) * grid.setsPerRow;
        grid.add(set, cell % EVENT_KINDS, lines.lineOf(cells[2 * cell + 1]), cells[2 * cell]);
      }
      cells.fill(0);
    });
  }

  private takeSites(): void {
    const { profiles, lines } = this.run;
    const { sites, siteCount } = this.wasm;
    const words = this.wordsAt(sites.value, siteCount.value * SiteField.Width);
    for (let site = 0; site < words.length; site += SiteField.Width) {
      const kind = words[site + SiteField.Kind];
      const profile = profiles[kind >> 24][0];
      (kind & 1 ? profile.byInstruction : profile.byLine).count(
        words[site + SiteField.High] | 0,
        words[site + SiteField.Low] | 0,
        (kind >> 16) & 0xff,
        lines.lineOf(words[site + SiteField.FirstRecord]),
        words[site + SiteField.Misses],
      );
    }
    siteCount.value = 0;
  }

  private takeFates(): void {
    const words = this.wordsAt(this.wasm.fates.value, this.wasm.fateCount.value * FateField.Width);
    for (let fate: number = FateField.Width; fate < words.length; fate += FateField.Width) {
      this.run.outcomes.fates.push({
        result: words[fate + FateField.Kind] >>> 1,
        isFetch: (words[fate + FateField.Kind] & 1) === 1,
        cycles: this.clock.ledger.inCycles(
          words[fate + FateField.TicksHigh] * 2 ** 32 + words[fate + FateField.TicksLow],
        ),
        records: words[fate + FateField.Records],
      });
    }
  }
}
