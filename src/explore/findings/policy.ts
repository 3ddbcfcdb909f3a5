import { formatCount, formatDecimal } from '../../base/words';
import { configWith } from '../../config/changes';
import { type Diagnosis, setKey } from './diagnosis';
import { LEAST_MISSES } from './worth';

/** Each is at its best on another kind of trace: recency, scans, thrashing, popularity and loops. */
const CANDIDATE_POLICIES = ['lru', 'srrip', 'drrip', 'brrip', 'lfu', 'mru'];
const FAR = 1.25;

export const policy: Diagnosis = async ({ spec, counts, tree, run }) => {
  const { misses, classes } = counts;
  const avoidable = classes.capacity + classes.conflict;
  if (spec.ways === 1 || spec.replacement === 'opt' || avoidable < Math.max(LEAST_MISSES, misses - misses / FAR))
    return undefined;
  const best = await run('trial', { config: configWith(tree, [setKey(spec, 'replacement', 'opt')]) });
  const least = best.caches[spec.name].misses;
  if (least === 0 || misses < FAR * least) return undefined;
  return {
    kind: 'policy',
    text:
      `Under ${spec.replacement}, ${spec.name} misses ${formatDecimal(misses / least)} times as often ` +
      `as under the optimal policy, which has ${formatCount(least)} misses.`,
    proposals: CANDIDATE_POLICIES.filter((name) => name !== spec.replacement).map((name) => ({
      text: `Replacing by ${name}`,
      group: 'policy',
      changes: [setKey(spec, 'replacement', name)],
    })),
  };
};
