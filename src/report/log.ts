import type { RecordObserver, Slice } from '../analysis/record-observer';
import { hexOfHalves } from '../base/address';
import type { Hierarchy } from '../engine/hierarchy';
import type { Machine } from '../engine/machine';
import type { BatchResults } from '../engine/observer';
import { Outcome, OUTCOME_NAMES, outcomeOf, serverOf } from '../engine/result';
import { serverName } from './phrases';

/** Writes one JSON object per record, for `--log`. */
export class RecordLog implements RecordObserver {
  /** For each record of the slice that evicted anything: addresses by cache. */
  private readonly evictions = new Map<number, Map<string, string[]>>();
  private results: BatchResults | undefined;

  constructor(
    private readonly machine: Machine,
    hierarchy: Hierarchy,
    private readonly write: (text: string) => void,
  ) {
    for (const cache of hierarchy.caches) {
      const { lines, spec } = cache;
      cache.onEviction = (line) => this.noteEviction(spec.name, hexOfHalves(lines.highOf(line), lines.lowOf(line)));
    }
  }

  beforeSlice({ results, to }: Slice): number {
    this.results = results;
    return to;
  }

  afterSlice({ batch, from, to, results, isWarmup }: Slice): void {
    let text = '';
    for (let index = from; index < to; index++) {
      const result = results.results[index];
      const outcome = outcomeOf(result);
      const sharing = outcome === Outcome.TrueSharing ? 'true' : outcome === Outcome.FalseSharing ? 'false' : undefined;
      const entry = {
        line: batch.lines[index],
        core: this.machine.coreIds.length > 1 ? this.machine.coreIds[batch.cores[index]] : undefined,
        outcome: sharing ? 'coherence' : OUTCOME_NAMES[outcome],
        sharing,
        servedBy: outcome < Outcome.Skipped ? serverName(this.machine, serverOf(result)) : null,
        cycles: results.cycles[index],
        evicted: Object.fromEntries(this.evictions.get(index) ?? []),
        warmup: isWarmup || undefined,
      };
      text += `${JSON.stringify(entry)}\n`;
    }
    this.evictions.clear();
    this.write(text);
  }

  private noteEviction(cache: string, address: string): void {
    const record = this.results?.current ?? 0;
    const byCache = this.evictions.get(record) ?? new Map<string, string[]>();
    const addresses = byCache.get(cache) ?? [];
    addresses.push(address);
    this.evictions.set(record, byCache.set(cache, addresses));
  }
}
