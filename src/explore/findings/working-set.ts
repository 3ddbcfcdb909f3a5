import { linesForFall, missesByLines } from '../../analysis/reuse/curve';
import { bestOf } from '../../base/arithmetic';
import { formatBytes } from '../../base/words';
import { sizeValue } from '../../config/sweep';
import { sizeOf } from '../../engine/machine';
import { wasteIn } from './barely-used';
import { type DiagnosedCache, type Diagnosis, type Proposal, setKey, shareOfMisses } from './diagnosis';
import { LEAST_MISSES } from './worth';

/** "Just over" is up to this many times the cache. */
const REACH = 2;

/** In lines, if it is just over the cache. From the reuse distances of the cores of the instance that misses most. */
async function nearWorkingSet({ spec, counts, config, run }: DiagnosedCache): Promise<number | undefined> {
  if (counts.classes.capacity < Math.max(LEAST_MISSES, counts.misses / 4)) return undefined;
  const instance = bestOf(counts.instances.keys(), (index) => counts.instances[index].classes.capacity) ?? 0;
  const cores = { first: instance * spec.sharedBy, count: spec.sharedBy };
  const distances = await run('distances', {
    config,
    scope: { line: spec.line, holds: spec.holds, warmup: config.warmup, cores },
  });
  const [missesAt, lines] = [missesByLines(distances), spec.sets * spec.ways];
  const fall = missesAt(lines) - missesAt(REACH * lines);
  const isJustOver = fall > 0 && fall >= 0.7 * (missesAt(lines) - distances.firstUses) && fall >= missesAt(lines) / 4;
  return isJustOver ? linesForFall(missesAt, lines, REACH * lines, 0.95) : undefined;
}

export const workingSet: Diagnosis = async (subject) => {
  const lines = await nearWorkingSet(subject);
  if (!lines) return undefined;
  const { spec, counts } = subject;
  const size = sizeOf(spec);
  const growTo = (sets: number, ways: number): Proposal => ({
    text: `Growing ${spec.name} to ${formatBytes(sets * ways * spec.line)}${ways === spec.ways || sets === 1 ? '' : ` with ${ways} ways`}`,
    group: 'growing',
    changes: [
      setKey(spec, 'size', sizeValue(sets * ways * spec.line)),
      ...(ways === spec.ways ? [] : [setKey(spec, 'ways', ways)]),
    ],
  });
  const ways = Math.ceil(lines / spec.sets);
  return {
    kind: 'workingSet',
    text:
      `${shareOfMisses(counts.classes.capacity, subject)} are for capacity: ` +
      `a working set of ${formatBytes(lines * spec.line)} is just over its ${formatBytes(size)}.`,
    proposals: [
      ...(ways < REACH * spec.ways ? [growTo(spec.sets, ways)] : []),
      spec.sets === 1 ? growTo(1, REACH * spec.ways) : growTo(REACH * spec.sets, spec.ways),
      ...((await wasteIn(subject))?.packing ?? []),
    ],
  };
};
