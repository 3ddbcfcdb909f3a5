import { describe, expect, test } from 'vitest';
import { load } from '../support/run.mjs';

const machineOf = async (...args) => (await load(...args)).config.machine;
const cacheOf = async (...args) => (await machineOf(...args)).caches[0];

test('the smallest config gets every default', async () => {
  expect(await machineOf('caches: { L1: { size: 1 KiB } }')).toMatchObject({
    caches: [
      {
        name: 'L1',
        level: 1,
        holds: 'both',
        sets: 16,
        ways: 1,
        line: 64,
        replacement: 'lru',
        write: 'back',
        writeAllocate: true,
        latency: 1,
      },
    ],
    memory: { latency: 100, writeLatency: 100 },
    rules: { evict: 'after-fetch', fullLineWrite: 'no-fetch', flushAtEnd: false, straddle: 'split' },
  });
});

test.each(['32768', '32k', '32 KB', '32KiB', '32 kb', '0x8000', '0.03125 MiB', '32768 B', '32\u00a0KiB'])(
  '%s is 32 KiB',
  async (size) => {
    expect(await cacheOf(`caches: { L1: { size: ${size}, ways: full } }`)).toMatchObject({ sets: 1, ways: 512 });
  },
);

test('names give level and side, and caches are ordered from the top', async () => {
  const { caches } = await machineOf(
    'caches: { LLC: { sets: 1, level: 3 }, L2: { sets: 1 }, l1d: { sets: 1 }, L1I: { sets: 1 } }',
  );
  expect(caches.map(({ name, level, holds }) => `${name} ${level} ${holds}`)).toEqual([
    'L1I 1 instructions',
    'l1d 1 data',
    'L2 2 both',
    'LLC 3 both',
  ]);
});

test('words are read in any letter case, and YAML anchors merge', async () => {
  const { caches } = await machineOf(
    'caches:\r  L1: &base { sets: 2, replacement: FIFO }\r  L2: { <<: *base, sets: 4 }\r',
  );
  expect(caches).toMatchObject([
    { sets: 2, replacement: 'fifo' },
    { sets: 4, replacement: 'fifo' },
  ]);
});

test('a region keeps all 64 bits', async () => {
  const { config } = await load(
    'caches: { L1: { sets: 1 } }\nregions: { top: 0xfffffffffffffff1-0x10000000000000000 }',
  );
  expect(config.regions).toEqual([{ name: 'top', start: 0xfffffffffffffff1n, end: 1n << 64n }]);
});

describe('extends and --set', () => {
  const files = {
    base: 'rules: cachegrind\nmemory: { latency: 7 }\ncaches: { L1: { size: 1k, ways: 2, latency: 3 }, L2: { size: 8k } }',
  };

  test('maps merge, null removes a key, and sets drops an inherited size', async () => {
    const machine = await machineOf('extends: base\ncaches: { L1: { sets: 3, latency: null }, L2: null }', { files });
    expect(machine).toMatchObject({
      caches: [{ sets: 3, ways: 2, latency: 1 }],
      memory: { latency: 7, writeLatency: 7 },
    });
  });

  test('one rule changes without losing its bundle, and another bundle replaces it', async () => {
    const rulesOf = async (override) => (await machineOf('extends: base', { files, overrides: [override] })).rules;
    expect(await rulesOf('rules.shadow=fifo')).toMatchObject({ straddle: 'whole', shadow: 'fifo' });
    expect(await rulesOf('rules=dinero')).toMatchObject({ straddle: 'split', flushAtEnd: true });
  });

  test('overrides apply in order, and may add a cache', async () => {
    const overrides = ['caches.L1.ways=8', 'caches.L1.ways=4', 'caches.L3={ size: 64 KiB }'];
    const { caches } = await machineOf('extends: base', { files, overrides });
    expect(caches.map(({ sets, ways }) => [sets, ways])).toEqual([
      [4, 4],
      [128, 1],
      [1024, 1],
    ]);
  });
});
