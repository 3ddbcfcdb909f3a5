import type { LinePast } from '../analysis/line-history';
import { hex } from '../base/address';
import { counted, formatCount } from '../base/words';
import type { CacheSpec, Machine } from '../engine/machine';
import type { OutcomeName } from '../engine/result';
import { describeCores } from '../report/phrases';
import { Operation } from '../trace/records';
import type { Sentence } from './explanation';

export interface Circumstances {
  outcome: OutcomeName;
  machine: Machine;
  /** The cache that the record went to, the set of the line that decided its outcome, and that line's past. */
  first?: { spec: CacheSpec; set: number; past: LinePast };
}

export function causeOf({ outcome, machine, first }: Circumstances): Sentence {
  if (outcome === 'flush') return ['A flush writes dirty lines back, and keeps them.'];
  if (outcome === 'invalidate') return ['An invalidate discards lines without writing them back.'];
  if (!first) return ['No cache holds this side, so the record is skipped.'];

  const { spec, set, past } = first;
  const { usedAt, loss } = past;
  if (outcome === 'hit')
    return usedAt > 0
      ? [`${spec.name} still had it from its use at `, { line: usedAt }, '.']
      : [`${spec.name} had it.`];
  if (outcome === 'cold') {
    return usedAt > 0
      ? [`${spec.name} has been invalidated as a whole since its use at `, { line: usedAt }, '.']
      : [`${spec.name} had never been asked for this line.`];
  }

  const used: Sentence = usedAt > 0 ? ['Last used at ', { line: usedAt }, ', '] : [];
  const isSharing = outcome === 'trueSharing' || outcome === 'falseSharing';
  if (!loss || (loss.line < usedAt && !isSharing && outcome !== 'inclusion'))
    return [...used, `but ${spec.name} did not take it in then.`];

  const [at, address, core] = [{ line: loss.line }, hex(loss.address), describeCores(machine, loss.core, 1)];
  const byWhom = machine.coreIds.length > 1 ? `${core}'s ${address}` : address;
  if (isSharing) {
    const bytes =
      outcome === 'trueSharing'
        ? 'Bytes used here have been written since.'
        : 'Only other bytes of this line have been written.';
    return [...used, 'then invalidated at ', at, ` by ${core}, which wrote ${address}. ${bytes}`];
  }
  if (outcome === 'inclusion')
    return [...used, 'then removed at ', at, `, when an inclusive cache below evicted it to make room for ${byWhom}.`];
  if (loss.operation === Operation.Invalidate) return [...used, 'then invalidated by the trace at ', at, '.'];

  const reason =
    outcome === 'conflict'
      ? `Set ${set} has ${counted(spec.ways, 'way')}; a fully associative cache of this size would have kept it.`
      : `${spec.name} holds ${formatCount(spec.sets * spec.ways)} lines, and too many others came in between.`;
  return [...used, 'then evicted at ', at, ` by ${byWhom}. ${reason}`];
}
