import type * as z from 'zod/mini';
import { LIMITS } from '../../../base/limits';
import { formatCount } from '../../../base/words';
import { PREFETCHERS } from '../../../engine/prefetch';
import type { PrefetchSettings } from '../../../engine/prefetch/prefetcher';
import { choice, either, key, section, wholeNumber } from '../fields';

const kind = () =>
  choice<string>({
    ...Object.fromEntries(PREFETCHERS.map(({ name, fetches }) => [name, `Prefetches ${fetches}`])),
    none: 'No prefetcher',
  });

/** A key that only some kinds read. */
function setting<Schema extends z.ZodMiniType>(name: keyof PrefetchSettings, schema: Schema, description: string) {
  const defaults = PREFETCHERS.flatMap(({ name: reader, defaults: { [name]: value } }) =>
    value === undefined ? [] : [`${typeof value === 'number' ? formatCount(value) : `\`${value}\``} for \`${reader}\``],
  );
  return key(schema, description, defaults.join(', '));
}

const run = () => wholeNumber(1, LIMITS.prefetchRun);

const settings = section(
  () => ({
    kind: key(kind(), 'The prefetcher.'),
    trigger: setting(
      'trigger',
      choice({
        always: 'Every read and fetch',
        miss: 'Those that miss',
        tagged: 'Those that miss, and the first use of what was prefetched',
      }),
      'Which accesses start a prefetch.',
    ),
    distance: setting(
      'distance',
      wholeNumber(1, 4096),
      'How many lines, sub-blocks or strides ahead the first prefetch is.',
    ),
    degree: setting('degree', run(), 'How many prefetches each access may start.'),
    lineEnd: setting(
      'lineEnd',
      choice({
        cross: 'It goes on into the next line',
        stop: 'It is not issued',
        wrap: 'It goes round to the start of the same line',
      }),
      'What becomes of a prefetch that would pass the end of its line.',
    ),
    buffers: setting('buffers', run(), 'How many streams are followed at once.'),
    depth: setting('depth', run(), 'Lines in each buffer.'),
    entries: setting(
      'entries',
      wholeNumber(1, LIMITS.prefetchEntries),
      'Rows in its table, which forgets the least recently used.',
    ),
  }),
  '{ kind: next-line, trigger: tagged }',
);

export const prefetch = either([kind(), settings]);
