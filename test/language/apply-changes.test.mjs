import { expect, test } from 'vitest';
import { configWith } from '../../src/config/changes';
import { withChanges } from '../../src/language/apply-changes';
import { load } from '../support/run.mjs';

test.each([
  ['caches:\n  L1:\n    size: 1k # small\n', 'caches.L1.size', '2 KiB', 'caches:\n  L1:\n    size: 2 KiB # small\n'],
  [
    'caches:\r\n  L1:\r\n    size: 1k # small\r\nseed: 2',
    'caches.L1.ways',
    2,
    'caches:\r\n  L1:\r\n    size: 1k # small\r\n    ways: 2\r\nseed: 2',
  ],
  ['caches: { L1: { size: 1k } }', 'caches.L1.ways', 2, 'caches: { L1: { size: 1k, ways: 2 } }'],
  ['caches: { L1: { sets: 4, ways: 2 } }', 'caches.L1.size', '1 KiB', 'caches: { L1: { size: 1 KiB, ways: 2 } }'],
  ['caches: { L1: { sets: 4, size: 256 } }', 'caches.L1.size', 512, 'caches: { L1: { sets: null, size: 512 } }'],
  ['extends: ece411 # base\n', 'caches.L2.ways', 4, 'extends: ece411 # base\ncaches: { L2: { ways: 4 } }\n'],
  ['caches:\n  L1:\n    size: 1k\n', 'memory.latency', 9, 'caches:\n  L1:\n    size: 1k\nmemory: { latency: 9 }\n'],
  [
    'caches: { L1: { size: 1k, prefetch: stride } }',
    'caches.L1.prefetch.degree',
    2,
    'caches: { L1: { size: 1k, prefetch: { kind: stride, degree: 2 } } }',
  ],
  [
    'caches:\n  L1:\n    prefetch:\n      kind: stride\n    size: 1k\n',
    'caches.L1.prefetch',
    'none',
    'caches:\n  L1:\n    prefetch: none\n    size: 1k\n',
  ],
  [
    'caches: { L1I: &l1 { size: 1k }, L1D: *l1 }',
    'caches.L1D.ways',
    2,
    'caches: { L1I: &l1 { size: 1k }, L1D: { <<: *l1, ways: 2 } }',
  ],
  [
    '{"caches": {"L1": {"size": "1k"}}}',
    'caches.L1.replacement',
    'fifo',
    '{"caches": {"L1": {"size": "1k", "replacement": "fifo"}}}',
  ],
])('%j with %s', async (before, key, value, after) => {
  const changes = [{ path: key.split('.'), value }];
  expect(withChanges(before, changes)).toBe(after);
  expect((await load(after)).config).toEqual(configWith((await load(before)).tree, changes));
});
