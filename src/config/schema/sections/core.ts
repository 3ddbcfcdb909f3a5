import { LIMITS } from '../../../base/limits';
import { choice, documented, frequency, key, section, wholeNumber } from '../fields';

import { pipelineKeys } from './pipeline';

export const core = section(
  () => ({
    model: key(
      choice({
        blocking: 'One record at a time',
        overlapped: 'Each core starts a record every cycle, up to `window` at once',
        'in-order': 'A scalar pipeline. It needs a program or a ChampSim trace, and is otherwise `blocking`',
        'out-of-order': 'A superscalar core. It needs a program or a ChampSim trace, and is otherwise `overlapped`',
      }),
      'How records are timed. It changes no hit or miss.',
      '`blocking`',
    ),
    window: key(
      documented(wholeNumber(1, LIMITS.window), { suggestions: [4, 16, 64] }),
      'Under `overlapped`, and `out-of-order` on bare addresses, how many records a core can have under way.',
      '16, or `loadStoreQueue`',
    ),
    storeBuffer: key(
      documented(wholeNumber(0, LIMITS.bufferEntries), { suggestions: [4, 16] }),
      'How many writes can wait for the first cache. A write costs one cycle unless the buffer is full.',
      '0',
    ),
    clock: key(frequency(), "The core's clock. With it, times are also given in nanoseconds.", 'none'),
    ...pipelineKeys(),
  }),
  '{ model: overlapped, window: 16, clock: 3 GHz }',
);
