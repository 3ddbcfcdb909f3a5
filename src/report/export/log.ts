import type { RecordObserver, Slice, TimedSlice, WhenTimed } from '../../analysis/records/record-observer';
import { hexOfHalves } from '../../base/address';
import type { Hierarchy } from '../../engine/hierarchy/hierarchy';
import { estimatesHitChances } from '../../engine/hit-chances';
import type { Machine } from '../../engine/machine';
import type { BatchResults } from '../../engine/observer';
import { Note, Outcome, OUTCOME_NAMES, outcomeOf, serverOf } from '../../engine/result';
import { Operation } from '../../trace/records';
import { serverName } from '../text/phrases';

function notesOf(notes: number, hitChance: number, isEstimated: boolean) {
  const has = (note: Note) => (notes & note) !== 0 || undefined;
  return {
    tlb: has(Note.PageWalk) ? 'walk' : has(Note.TlbMiss) && 'miss',
    victimHit: has(Note.VictimHit),
    prefetch: has(Note.CausedByPrefetch) ? 'caused' : has(Note.Prefetched) && 'used',
    hitChance: isEstimated ? Number(hitChance.toFixed(6)) : undefined,
  };
}

/** Writes one JSON object per record, for `--log`. */
export class RecordLog implements RecordObserver {
  /** For each record of the slice that evicted anything: addresses by cache. */
  private evictions = new Map<number, Map<string, string[]>>();
  private results: BatchResults | undefined;
  /** Whether the first cache of instructions, and that of data, estimates hit chances. */
  private readonly estimates: boolean[];

  constructor(
    private readonly machine: Machine,
    hierarchy: Hierarchy,
    private readonly write: (text: string) => void,
  ) {
    this.estimates = (['instructions', 'data'] as const).map((side) =>
      hierarchy
        .pathOf(0, side)
        .slice(0, 1)
        .some(({ spec }) => estimatesHitChances(spec)),
    );
    for (const cache of hierarchy.caches) {
      const { lines, spec } = cache;
      cache.onEviction = (line) => this.noteEviction(spec.name, hexOfHalves(lines.highOf(line), lines.lowOf(line)));
    }
  }

  beforeSlice({ results, to }: Slice): number {
    this.results = results;
    return to;
  }

  afterSlice({ from }: Slice): WhenTimed {
    const { evictions } = this;
    this.evictions = new Map();
    return (slice) => this.write(this.textOf(slice, (index) => evictions.get(from + index) ?? []));
  }

  private textOf(slice: TimedSlice, evictionsOf: (index: number) => Iterable<[string, string[]]>): string {
    const { coreIds } = this.machine;
    let text = '';
    for (let index = 0; index < slice.lines.length; index++) {
      const result = slice.results[index];
      const outcome = outcomeOf(result);
      const sharing = outcome === Outcome.TrueSharing ? 'true' : outcome === Outcome.FalseSharing ? 'false' : undefined;
      const isEstimated =
        this.estimates[slice.operations[index] === Operation.Fetch ? 0 : 1] && outcome < Outcome.Skipped;
      const entry = {
        line: slice.lines[index],
        core: coreIds.length > 1 ? coreIds[slice.cores[index]] : undefined,
        outcome: sharing ? 'coherence' : OUTCOME_NAMES[outcome],
        sharing,
        servedBy: outcome < Outcome.Skipped ? serverName(this.machine, serverOf(result)) : null,
        cycles: slice.cycles[index],
        ...notesOf(slice.notes[index], slice.hitChances[index], isEstimated),
        evicted: Object.fromEntries(evictionsOf(index)),
        warmup: slice.isWarmup || undefined,
      };
      text += `${JSON.stringify(entry)}\n`;
    }
    return text;
  }

  private noteEviction(cache: string, address: string): void {
    const record = this.results?.current ?? 0;
    const byCache = this.evictions.get(record) ?? new Map<string, string[]>();
    const addresses = byCache.get(cache) ?? [];
    addresses.push(address);
    this.evictions.set(record, byCache.set(cache, addresses));
  }
}
