import { hexOfHalves } from '../../base/address';
import { counted, formatCount } from '../../base/words';
import { PrefetcherCode, Width } from '../codes/settings';
import type { PrefetcherDefinition } from './prefetcher';

/** Calls `rowOf` until it has taken all the numbers from the front of the list. */
function rowsOf(numbers: number[], rowOf: () => string[]): string[][] {
  const rows = [];
  while (numbers.length > 0) rows.push(rowOf());
  return rows;
}

const takeNumber = (numbers: number[]) => numbers.shift() ?? 0;
const takeAddress = (numbers: number[]) => hexOfHalves(takeNumber(numbers), takeNumber(numbers));
/** A count comes first. */
const takeAddresses = (numbers: number[]) =>
  Array.from({ length: takeNumber(numbers) }, () => takeAddress(numbers)).join(', ');

function strideRow(numbers: number[]): string[] {
  const key = `${takeNumber(numbers) ? 'page ' : ''}${takeAddress(numbers)}`;
  const [last, stride, isSteady] = [takeAddress(numbers), takeNumber(numbers), takeNumber(numbers)];
  const step = stride === 0 ? '' : `${stride > 0 ? '+' : '−'}${formatCount(Math.abs(stride))} B`;
  return [key, last, step, isSteady ? 'prefetching' : 'learning'];
}

const nextLine: PrefetcherDefinition = {
  name: 'next-line',
  code: PrefetcherCode.NextLine,
  fetches: 'the lines, or sub-blocks, that follow a read or a fetch',
  defaults: { trigger: 'always', distance: 1, degree: 1, lineEnd: 'cross' },
  ignoresPlainHits: ({ trigger }) => trigger !== 'always',
  summary: ({ trigger }) => (trigger === 'miss' ? 'on a miss' : trigger),
  bits: ({ trigger }, { sets, ways, line, subblock }) => (trigger === 'tagged' ? (sets * ways * line) / subblock : 0),
};

const stream: PrefetcherDefinition = {
  name: 'stream',
  code: PrefetcherCode.Stream,
  fetches: 'the lines after a miss into buffers beside the cache, so that they evict nothing until they are used',
  defaults: { buffers: 1, depth: 4 },
  summary: ({ buffers, depth }) => `${buffers} × ${depth} lines`,
  bits: ({ buffers, depth }, { line }, addressBits) =>
    buffers * (depth * (8 * line + 1) + Math.max(0, addressBits - Math.log2(line))),
  describe: (numbers) => ({
    header: ['Buffer', 'Holds'],
    rows: rowsOf(numbers, () => [String(takeNumber(numbers)), takeAddresses(numbers)]),
  }),
};

const stride: PrefetcherDefinition = {
  name: 'stride',
  code: PrefetcherCode.Stride,
  fetches:
    'ahead of an instruction that takes the same step twice, or of a 4 KiB page if the trace has no instructions',
  defaults: { entries: 64, distance: 1, degree: 1 },
  summary: ({ entries }) => counted(entries, 'entry', 'entries'),
  bits: ({ entries }, _cache, addressBits) => entries * (2 * addressBits + Width.StrideBits + 1),
  describe: (numbers) => ({
    header: ['Instruction or page', 'Last address', 'Stride', 'State'],
    rows: rowsOf(numbers, () => strideRow(numbers)),
  }),
};

const markov: PrefetcherDefinition = {
  name: 'markov',
  code: PrefetcherCode.Markov,
  fetches: 'the lines that have followed a miss on this one before',
  defaults: { entries: 1024, degree: 2 },
  ignoresPlainHits: () => true,
  summary: ({ entries }) => counted(entries, 'entry', 'entries'),
  bits: ({ entries, degree }, { subblock }, addressBits) =>
    entries * (1 + degree) * (1 + Math.max(0, addressBits - Math.log2(subblock))),
  describe: (numbers) => ({
    header: ['After a miss on', 'Came'],
    rows: rowsOf(numbers, () => [takeAddress(numbers), takeAddresses(numbers)]),
  }),
};

export const PREFETCHERS: readonly PrefetcherDefinition[] = [nextLine, stream, stride, markov];

export function prefetcherNamed(name: string): PrefetcherDefinition {
  const prefetcher = PREFETCHERS.find((candidate) => candidate.name === name);
  if (!prefetcher) throw new Error(`There is no prefetcher called ${name}`);
  return prefetcher;
}
