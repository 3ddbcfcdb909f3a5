import { listOf } from '../../base/words';
import { isAbove } from '../../engine/topology';
import { type Diagnosis, setKey, shareOfMisses } from './diagnosis';
import { LEAST_MISSES } from './worth';

export const inclusion: Diagnosis = (subject) => {
  const { spec, counts, config } = subject;
  if (counts.classes.inclusion < LEAST_MISSES) return Promise.resolve(undefined);
  const below = config.machine.caches.filter((lower) => lower.inclusion === 'inclusive' && isAbove(spec, lower));
  const names = listOf(
    below.map(({ name }) => name),
    'and',
  );
  return Promise.resolve({
    kind: 'inclusion',
    text: `${shareOfMisses(counts.classes.inclusion, subject)} are inclusion victims: ${names} cannot see its hits, and evicts lines that it still uses.`,
    proposals: [
      {
        text: `Making ${names} non-inclusive`,
        group: 'inclusion',
        changes: below.map((lower) => setKey(lower, 'inclusion', 'non-inclusive')),
      },
    ],
  });
};
