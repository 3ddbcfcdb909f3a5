import type * as z from 'zod/mini';
import { LIMITS } from '../../../base/limits';
import { choice, documented, energy, key, section, wholeNumber } from '../fields';
import { latency, level, policy, powerOfTwo, seed, sharing, ways } from './common';

export const tlb = section(
  () => ({
    entries: key(
      documented(wholeNumber(1, LIMITS.simulatedLines), { suggestions: [32, 64, 512, 1024] }),
      'How many pages it holds.',
    ),
    ways: key(ways('page'), 'Entries in each set.', '`full`'),
    page: key(powerOfTwo(LIMITS.pageSize, '4 KiB', ['4 KiB', '16 KiB', '2 MiB', '1 GiB']), 'Bytes in a page.', '4 KiB'),
    level: key(
      level(),
      'Position among the TLBs; 1 is asked first.',
      '2 for `STLB`, the digit in a name like `L2TLB`, else 1',
    ),
    holds: key(
      choice({ instructions: 'Instruction fetches only', data: 'Reads and writes only', both: 'A unified TLB' }),
      'Which records it translates.',
      '`instructions` for `ITLB`, `data` for `DTLB`, else `both`',
    ),
    shared: key(sharing(), 'Whether all cores share one instance, or how many do.', '`false`'),
    replacement: key(policy(), 'Which entry of a full set makes room for a new one.', '`lru`'),
    seed: key(seed(), 'Seed for a random policy in this TLB.', 'the top-level `seed`'),
    latency: key(latency(), 'Cycles for each look-up, hit or miss.', '0, as if beside the cache'),
    energy: key(energy(), 'Energy for each look-up.', '0'),
  }),
  '{ entries: 64, ways: 4 }',
);

export type TlbInput = z.output<typeof tlb>;

export const pageWalk = section(
  () => ({
    latency: key(latency(), 'Cycles for each walk, besides those of its reads.', '30, or 0 if it has reads'),
    reads: key(
      documented(wholeNumber(0, 8), { suggestions: [2, 4] }),
      "Levels of the page table. A walk reads an entry of each through its core's data caches.",
      '0',
    ),
  }),
  '{ latency: 30 } or { reads: 4 }',
);

const snippet = (label: string, description: string, entries: number, more = '') => ({
  label,
  description,
  body: `${label}: { entries: \${1:${entries}}, ways: \${2:4}${more} }`,
});

export const TLB_SNIPPETS = [
  snippet('DTLB', 'A first level for data', 64),
  snippet('ITLB', 'A first level for instructions', 64),
  snippet('TLB', 'A unified first level', 64),
  snippet('STLB', 'A unified second level', 512, ', latency: ${3:7}'),
];
