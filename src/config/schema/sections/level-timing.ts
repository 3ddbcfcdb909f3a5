import { LIMITS } from '../../../base/limits';
import { choice, documented, either, frequency, key, section, trueOrFalse, wholeNumber } from '../fields';
import { latency, powerOfTwo } from './common';

const width = () => powerOfTwo(LIMITS.lineSize, '16', [4, 8, 16, 32]);

/** The keys that say how requests from above share a cache or memory. */
export function levelTiming(level: 'cache' | 'memory') {
  const bus = section(
    () => ({
      width: key(width(), 'Bytes that cross in each cycle.'),
      criticalWordFirst: key(
        trueOrFalse(),
        "Whether a record's own bytes cross first, and it goes on without the rest.",
        '`false`',
      ),
    }),
    '{ width: 16, criticalWordFirst: true }',
  );
  return {
    clock: key(frequency(), `The clock that this ${level}'s cycles are counted in.`, "the core's"),
    banks: key(
      documented(wholeNumber(1, LIMITS.banks), { suggestions: [2, 4, 8] }),
      'Banks that lines are dealt round to. Each serves one access at a time.',
      'any number of accesses at once',
    ),
    bankBusy: key(
      latency(),
      'Cycles for which an access holds its bank. 1 is fully pipelined.',
      "the access's latency",
    ),
    bus: key(
      either([width(), bus]),
      `The bus between this ${level} and the level above, which carries one transfer at a time. Its cycles add to the latency.`,
      'transfers take no time',
    ),
    arbiter: key(
      choice({
        instructions: 'A fetch goes before waiting data',
        data: 'Data goes before a waiting fetch',
        oldest: 'They go in turn',
      }),
      `Makes this ${level} serve one request from above at a time, and says which goes next.`,
      'none',
    ),
  };
}
