// From what a remedy saves on parts of a run, to what it would save on all of it.
import { sum } from '../../../base/words';
import type { Report, SourceLineReport, SourcePlace } from '../../../report/report';
import { netMisses } from '../worth';
import { isSameLine } from './sample';

export interface Saving {
  misses: number;
  cycles: number;
}

export const savingBetween = (before: Report, after: Report, cache: string): Saving => ({
  misses: netMisses(before.caches[cache]) - netMisses(after.caches[cache]),
  cycles: before.timing.cycles - after.timing.cycles,
});

function totalOn({ source }: Report, places: SourcePlace[], figure: (line: SourceLineReport) => number): number {
  return sum((source?.lines ?? []).filter((line) => places.some((place) => isSameLine(line, place))).map(figure));
}

/** The share of some lines' misses that the parts have. */
export function coverageOf(whole: Report, parts: Report, places: SourcePlace[]): number {
  const [all, covered] = [whole, parts].map((report) => totalOn(report, places, ({ misses }) => misses));
  return all === 0 ? 0 : covered / all;
}

/**
 * Scales a saving by the misses of the lines that the remedy is for.
 *
 * A part fetches each cache line from memory at first, though the run may have had it in a cache. The lines' cost in the
 * whole run shows by how much that overcharges them. A remedy that touches fewer cache lines gets no credit for that.
 */
export function scaledSaving(
  whole: Report,
  before: Report,
  after: Report,
  cache: string,
  places: SourcePlace[],
): Saving {
  const coverage = coverageOf(whole, before, places);
  const savedInMemory = before.timing.memoryCycles - after.timing.memoryCycles;
  if (coverage === 0 || savedInMemory <= 0) return { misses: 0, cycles: 0 };

  const [lost, lostInParts] = [whole, before].map((report) => totalOn(report, places, ({ cyclesLost }) => cyclesLost));
  const overcharge = Math.max(0, lostInParts - coverage * lost);
  const cold = totalOn(before, places, ({ classes }) => classes.cold);
  const coldAvoided = Math.max(0, before.caches[cache].classes.cold - after.caches[cache].classes.cold);
  const trulySaved = savedInMemory - overcharge * Math.min(1, coldAvoided / Math.max(1, cold));
  const lostByAll = sum((whole.source?.lines ?? []).map(({ cyclesLost }) => cyclesLost));
  const { misses, cycles } = savingBetween(before, after, cache);
  // The cycles are those of the slowest core, and the cycles in memory are those of all.
  const slowestShare = cycles / savedInMemory;
  return {
    misses: Math.min(netMisses(whole.caches[cache]), Math.round(misses / coverage)),
    cycles: Math.round(
      Math.min(
        slowestShare * Math.min(trulySaved / coverage, lostByAll),
        whole.timing.cycles * Math.min(1, lostByAll / whole.timing.memoryCycles),
      ),
    ),
  };
}
