// Work that must not grow with the size of a cache, a set or an access: the same amount of it, small and large.
import { writeFileSync } from 'node:fs';
import { race, runHitmap } from './contenders.mjs';
import { cached } from './traces.mjs';

const RECORDS = 2 ** 20;
const LINE = 64;
const at = (line) => `0x${(line * LINE).toString(16)}`;
const repeated = (count, record) => Array.from({ length: count }, (_, nth) => `${record(nth)}\n`).join('');
const oneCache = (sets, ways, more) => ({ caches: { L1: { sets, ways, line: LINE, ...more } } });

/** Each gives a config and a trace for a scale of 1 or 256. */
const CASES = {
  'A flush after each write, in 256 times the cache': (scale) => [
    oneCache(64 * scale, 8),
    repeated(RECORDS / 8, (nth) => `W ${at(nth % 512)}\nflush`),
  ],
  ...Object.fromEntries(
    ['lru', 'lfu', 'srrip', 'drrip'].map((replacement) => [
      `Misses under \`${replacement}\`, with 256 times the ways`,
      (scale) => [oneCache(4, 16 * scale, { replacement }), repeated(RECORDS, (nth) => `R ${at(nth % 65_536)}`)],
    ]),
  ),
  'The same bytes under `overlapped`, in accesses 256 times as large': (scale) => [
    { ...oneCache(64, 8), core: { model: 'overlapped' } },
    repeated(RECORDS / 16 / scale, (nth) => `R ${at((4 * scale * nth) % 65_536)} ${4 * LINE * scale}`),
  ],
};

async function runnerOf(index, make, scale) {
  const [config, trace] = await Promise.all(
    ['hitmap.yaml', 'trace'].map((ending, part) =>
      cached(`scaling-${index}-${scale}.${ending}`, (draft) => {
        const made = make(scale)[part];
        writeFileSync(draft, typeof made === 'string' ? made : JSON.stringify(made));
      }),
    ),
  );
  return () => runHitmap(config, trace, '--format', 'native');
}

export async function scaling() {
  const rows = [];
  for (const [index, [name, make]] of Object.entries(CASES).entries()) {
    const { small, large } = await race(
      { small: await runnerOf(index, make, 1), large: await runnerOf(index, make, 256) },
      3,
    );
    rows.push({ Work: name, Time: `${(large.seconds / small.seconds).toFixed(2)}×` });
  }
  return rows;
}
