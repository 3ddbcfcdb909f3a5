// Nearly all of a program's records are plain hits. Its batches come with their totals, so only the others are looked at.
import type { RegionTotals } from '../analysis/records/region-totals';
import type { SourceProfile } from '../analysis/records/source-profile';
import type { Config } from '../config/resolve';
import { pathOf } from '../engine/machine';
import type { BatchResults } from '../engine/observer';
import type { TimingModel } from '../timing';
import { BlockingClock } from '../timing/blocking';
import { Operation, type RecordBatch } from '../trace/records';
import type { Tally } from '../trace/tally';

const LARGEST_ACCESS = 4;

export class TalliedBatches {
  private readonly fetchCost: number;
  private readonly accessCost: number;

  private constructor(
    { machine }: Config,
    clock: BlockingClock,
    private readonly regions: RegionTotals,
    private readonly source: SourceProfile,
  ) {
    [this.fetchCost, this.accessCost] = (['instructions', 'data'] as const).map((side) =>
      clock.plainHitCost(pathOf(machine.caches, side).at(0) ?? 0),
    );
  }

  /** Undefined unless every plain hit costs the same, in whole cycles, and the regions are the program's own. */
  static for(
    config: Config,
    clock: TimingModel,
    regions: RegionTotals,
    source: SourceProfile,
  ): TalliedBatches | undefined {
    const fits = config.regions.length === 0 && config.machine.caches.every(({ line }) => line >= LARGEST_ACCESS);
    return fits && clock instanceof BlockingClock && clock.ledger.timeBase.ticksPerCycle === 1
      ? new TalliedBatches(config, clock, regions, source)
      : undefined;
  }

  /** Counts every record as a plain hit, and then puts right those that were served. */
  count(batch: RecordBatch, { instructions, regions: accesses }: Tally, results: BatchResults): void {
    const { regions, source, fetchCost, accessCost } = this;
    const { operations, lows } = batch;
    for (let at = 0; at < instructions.length; at += 3) {
      const line = source.lineOf(0, instructions[at]);
      source.addHits(line, true, instructions[at + 1], fetchCost);
      source.addHits(line, false, instructions[at + 2], accessCost);
      regions.addHits(regions.map.regionOf(0, instructions[at]), instructions[at + 1], fetchCost);
    }
    for (let at = 0; at < accesses.length; at += 2) regions.addHits(accesses[at], accesses[at + 1], accessCost);

    for (let nth = 0; nth < results.servedCount; nth++) {
      const index = results.served[nth];
      const isFetch = operations[index] === Operation.Fetch;
      const line = source.lineOf(0, lows[isFetch ? index : index - 1]);
      const region = regions.map.regionOf(0, lows[index]);
      source.addHits(line, isFetch, -1, isFetch ? fetchCost : accessCost);
      regions.addHits(region, -1, isFetch ? fetchCost : accessCost);
      source.addRecord(line, isFetch, results.results[index], results.cycles[index], region);
      regions.addRecord(region, results.results[index], results.cycles[index]);
    }
  }
}
