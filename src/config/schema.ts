// The one description of a config. Types, validation, messages and the reference manual all come from it.
import * as z from 'zod/mini';
import { LIMITS } from '../base/limits';
import { formatBytes } from '../base/words';
import { PROTOCOLS } from '../engine/coherence/protocols';
import { POLICIES } from '../engine/replacement';
import { FORMATS } from '../trace/formats';
import { isCoreName } from '../trace/formats/native';
import {
  addressRange,
  bytes,
  choice,
  documented,
  either,
  type FieldDoc,
  key,
  path,
  section,
  trueOrFalse,
  wholeNumber,
} from './fields';
import { STARTERS } from './starters';

const latency = () => wholeNumber(0, LIMITS.latency);
const seed = () => wholeNumber(0, 2 ** 32 - 1);

const lineSize = () =>
  bytes(
    {
      expects: `a power of two from 1 B to ${formatBytes(LIMITS.lineSize)}, such as 64`,
      suggestions: [16, 32, 64, 128],
    },
    (size) => size <= LIMITS.lineSize && (size & (size - 1)) === 0,
  );

const cache = section(
  {
    size: key(
      bytes({ expects: 'a size such as 32768, 32k or 32 KiB', suggestions: ['1 KiB', '32 KiB', '256 KiB', '8 MiB'] }),
      'Bytes of data that the cache holds. k, KB and KiB all mean 1024. Give this or `sets`.',
    ),
    sets: key(wholeNumber(1, LIMITS.simulatedLines), 'Number of sets, a power of two or not. Give this or `size`.'),
    ways: key(
      documented(
        either([
          wholeNumber(1, LIMITS.simulatedLines),
          choice({ full: 'Fully associative: one set holds every line' }),
        ]),
        { suggestions: [1, 2, 4, 8, 16] },
      ),
      'Lines in each set. 1 is direct-mapped.',
      '1',
    ),
    line: key(lineSize(), 'Bytes in a line.', 'the top-level `line`'),
    level: key(
      wholeNumber(1, LIMITS.levels),
      'Position in the hierarchy; 1 is next to the core.',
      'from a name like `L2`',
    ),
    holds: key(
      choice({ instructions: 'Instruction fetches only', data: 'Reads and writes only', both: 'A unified cache' }),
      'Which records the cache serves.',
      '`instructions` for `L1I`, `data` for `L1D`, else `both`',
    ),
    shared: key(
      either([trueOrFalse(), wholeNumber(1, LIMITS.cores)]),
      'Whether all cores share one instance. A number makes one instance for each cluster of that many cores.',
      '`false`',
    ),
    inclusion: key(
      choice({
        'non-inclusive': 'No constraint',
        inclusive: 'Evicting a line removes it from every cache above',
        exclusive: 'Filled only by victims from above; a hit moves the line up',
        'semi-exclusive': 'Exclusive, but a hit by a core other than the one that evicted the line leaves a copy',
      }),
      'How the cache relates to those above it.',
      '`non-inclusive`',
    ),
    replacement: key(
      choice(Object.fromEntries(POLICIES.map(({ name, evicts }) => [name, `Evicts ${evicts}`]))),
      'Which line of a full set makes room for a new one.',
      '`lru`',
    ),
    seed: key(seed(), 'Seed for a random policy in this cache.', 'the top-level `seed`'),
    write: key(
      choice({ back: 'A write marks the line dirty; it goes down on eviction', through: 'Every write goes down too' }),
      'When written data goes to the level below.',
      '`back`',
    ),
    writeAllocate: key(
      trueOrFalse(),
      'Whether a write miss brings the line in. If not, the write goes down.',
      '`true`',
    ),
    latency: key(latency(), 'Cycles for each access to this cache, hit or miss.', '1'),
  },
  '{ size: 32 KiB, ways: 8 }',
);

const bundle = () =>
  choice({
    dinero: 'Dinero IV: dirty lines are written back at the end',
    cachegrind: 'Cachegrind: one access a record, and no write-back traffic',
    cachelab: 'The CS:APP cache lab: sizes are ignored',
    classroom: 'Most course simulators: the victim leaves before the new line is fetched',
  });

const rules = section(
  {
    like: key(bundle(), 'The tool whose rules the other keys start from.'),
    evict: key(
      choice({
        'after-fetch': 'Fetch the new line, then write the victim back',
        'before-fetch': 'The other way round',
      }),
      'When a victim leaves.',
      '`after-fetch`',
    ),
    fullLineWrite: key(
      choice({ 'no-fetch': 'The line is installed without being read', fetch: 'The line is read first' }),
      'What a write miss does if it covers a whole line.',
      '`no-fetch`',
    ),
    flushAtEnd: key(trueOrFalse(), 'Whether dirty lines are written back after the last record.', '`false`'),
    straddle: key(
      choice({
        split: 'An access for each line',
        ignore: 'Every record is one byte long',
        whole: 'Each line is touched, but it is one access and at most one miss',
      }),
      'How a record that spans lines is counted.',
      '`split`',
    ),
    modify: key(
      choice({ 'read-write': 'A read, then a write', read: 'A read' }),
      'What a modify record is.',
      '`read-write`',
    ),
    writebacks: key(
      choice({ propagate: 'They are writes at the level below', silent: 'Only the evicting cache counts them' }),
      'Whether lower levels see write-backs.',
      '`propagate`',
    ),
    shadow: key(
      choice({ lru: 'Least recently used', fifo: 'First in, first out' }),
      'The policy of the fully associative cache that tells conflict misses from capacity misses.',
      '`lru`',
    ),
  },
  '{ like: dinero, shadow: fifo }',
);

const protocol = () =>
  choice({
    ...Object.fromEntries(PROTOCOLS.map(({ name, summary }) => [name, summary])),
    none: 'Copies in different cores are left to differ',
  });

const coherence = section(
  {
    protocol: key(protocol(), 'The coherence protocol.', '`mesi`'),
    by: key(
      choice({
        snooping: 'Every request goes to every core',
        directory: 'A request goes only to the cores that must act',
      }),
      'How requests reach other cores. It changes the message counts, and no hit or miss.',
      '`snooping`',
    ),
    latency: key(latency(), 'Cycles for each transfer from another core, and for each upgrade.', '20'),
  },
  '{ protocol: mesi, by: directory }',
);

const coreNames = documented(
  z
    .array(
      documented(z.union([z.int().check(z.gte(0)), z.string().check(z.refine(isCoreName))]), {
        expects: 'a number, or a word that is no operation',
      }),
    )
    .check(z.minLength(1), z.maxLength(LIMITS.cores)),
  { expects: 'a list of their names' },
);

const named = <Value extends z.ZodMiniType>(value: Value, example: string, snippets: FieldDoc['snippets']) =>
  documented(z.record(z.string(), z.optional(value)), { expects: `a map of names, such as ${example}`, snippets });

function cacheSnippet(label: string, description: string, size: string, cycles: number) {
  return { label, description, body: `${label}: { size: \${1:${size}}, ways: \${2:8}, latency: \${3:${cycles}} }` };
}

const cacheSnippets = [
  cacheSnippet('L1', 'A unified first level', '32 KiB', 4),
  cacheSnippet('L1I', 'A first level for instructions', '32 KiB', 4),
  cacheSnippet('L1D', 'A first level for data', '32 KiB', 4),
  cacheSnippet('L2', 'A unified second level', '256 KiB', 10),
  cacheSnippet('L3', 'A unified third level', '8 MiB', 38),
];

const regionSnippet = { label: 'region', description: 'A named range', body: '${1:A}: ${2:0x1000}-${3:0x2000}' };

export const configSchema = section(
  {
    extends: key(path(), 'A config to start from, relative to this file. Maps merge, and `null` removes a key.'),
    trace: key(path(), 'The trace that a save runs, relative to this file.'),
    traceFormat: key(
      choice(Object.fromEntries(FORMATS.map(({ name, sample }) => [name, `Records like \`${sample.trim()}\``]))),
      'The format of the trace.',
      'detected from its content',
    ),
    warmup: key(wholeNumber(0, LIMITS.traceLines), 'Records that fill the caches before counting starts.', '0'),
    cores: key(
      either([wholeNumber(1, LIMITS.cores), coreNames]),
      'How many cores there are, numbered from 0, or their names in the trace.',
      '1',
    ),
    coherence: key(either([protocol(), coherence]), 'How the caches of different cores are kept in step.', '`mesi`'),
    addressBits: key(wholeNumber(1, 64), 'The width of an address. A trace with a wider one is refused.', '64'),
    line: key(lineSize(), 'Bytes in a line, for every cache that does not say.', '64'),
    seed: key(seed(), 'Seed for random policies. The same seed gives the same run.', '1'),
    rules: key(either([bundle(), rules]), 'How to count where published tools disagree.'),
    caches: key(
      named(
        documented(cache, { description: 'A cache. `L2` is level 2; `L1I` holds instructions and `L1D` data.' }),
        '{ L1: { size: 1 KiB } }',
        cacheSnippets,
      ),
      'The caches, by name. `L2` is level 2; `L1I` holds instructions and `L1D` data.',
    ),
    memory: key(
      section(
        {
          latency: key(latency(), 'Cycles for each read.', '100'),
          writeLatency: key(latency(), 'Cycles for each write.', '`latency`'),
        },
        '{ latency: 100 }',
      ),
      'Main memory.',
    ),
    core: key(
      section(
        { model: key(choice({ blocking: 'One record at a time' }), 'How records are timed.', '`blocking`') },
        '{ model: blocking }',
      ),
      'The processor core.',
    ),
    regions: key(
      named(documented(addressRange(), { description: 'A range; its end is excluded.' }), '{ A: 0x1000-0x2000 }', [
        regionSnippet,
      ]),
      'Names for address ranges. Results are broken down by them.',
    ),
  },
  'caches: { L1: { size: 1 KiB } }',
);

documented(configSchema, { snippets: STARTERS });

export type ConfigInput = z.output<typeof configSchema>;
export type CacheInput = z.output<typeof cache>;

/** Keys whose one-word form stands for a map with that one key: `rules: dinero` is `rules: { like: dinero }`. */
export const SHORTHANDS: ReadonlyMap<string, string> = new Map([
  ['rules', 'like'],
  ['coherence', 'protocol'],
]);
