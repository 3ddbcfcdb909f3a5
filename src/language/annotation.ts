import { ADDRESS_SPACE } from '../base/address';
import { formatCycles } from '../base/words';
import { type Machine, setOf } from '../engine/machine';
import { describeChance, describeOutcome, glyphOf } from '../report/phrases';
import type { LineView } from '../run/views';
import type { TraceFormat } from '../trace/format';

/** The words at the end of a trace line, such as `L1D miss (conflict) → L2 hit · set 12 · 14 cy`. */
export function annotationOf(
  view: LineView,
  text: string,
  format: TraceFormat,
  machine: Machine,
  showsChance = true,
): string {
  const cost = view.outcome === 'skipped' ? [] : [`${formatCycles(view.cycles)} cy`];
  return [
    glyphOf(view.outcome) + describeOutcome(machine, view.outcome, view.cache, view.server, view.notes),
    ...setText(view, text, format, machine),
    ...cost,
    ...(showsChance && view.hitChance !== undefined ? [describeChance(view.hitChance)] : []),
    ...(view.isWarmup ? ['warm-up'] : []),
  ].join(' · ');
}

/** A run keeps two bytes a line, so the set is worked out from the line's own text. */
function setText(
  { outcome, cache, piece }: LineView,
  text: string,
  format: TraceFormat,
  { caches }: Machine,
): string[] {
  if (outcome === 'skipped' || outcome === 'flush' || outcome === 'invalidate') return [];
  try {
    const entry = format.readLine(text);
    if (entry.type !== 'record') return [];
    const spec = caches[cache];
    return [`set ${setOf(spec, (entry.address + BigInt(piece * spec.line)) % ADDRESS_SPACE)}`];
  } catch {
    return []; // The file has changed on disk, and a new run is on its way.
  }
}
