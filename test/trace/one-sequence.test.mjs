import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { decode } from '../support/decode.mjs';
import { asChampSim, LIST_WRITERS, sequence, TEXT_WRITERS } from '../support/every-format.mjs';
import { reportOf } from '../support/run.mjs';

const CONFIG = { caches: { L1D: { size: '2k', ways: 2 } } };
const ACCESSES = sequence(5000);
const READS = ACCESSES.map(({ address }) => ({ isWrite: false, address }));

/** The same cache, in the plainest terms. */
function countsOf(accesses) {
  const sets = Array.from({ length: 16 }, () => []);
  let misses = 0;
  for (const { address } of accesses) {
    const [line, index] = [address / 64n, Number((address / 64n) % 16n)];
    if (!sets[index].includes(line)) misses++;
    sets[index] = [line, ...sets[index].filter((other) => other !== line)].slice(0, 2);
  }
  return { accesses: accesses.length, misses, write: { accesses: accesses.filter(({ isWrite }) => isWrite).length } };
}

const utf16 = (text) => Buffer.from(text, 'utf16le');
const joined = (lines) => `${lines.join('\n')}\n`;

/** Each keeps every record on its line. */
const SAVINGS = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'CR LF': (text) => text.replaceAll('\n', '\r\n'),
  'lone CR': (text) => text.replaceAll('\n', '\r'),
  'no final newline': (text) => text.trimEnd(),
  'tabs for spaces': (text) => text.replaceAll(' ', '\t'),
  'non-breaking spaces': (text) => text.replaceAll(' ', '\u00a0'),
  'non-breaking spaces in Latin-1': (text) => Buffer.from(text.replaceAll(' ', '\u00a0'), 'latin1'),
  'padded lines': (text) => text.replace(/^|$/gm, '  '),
  'trailing comments': (text) => text.replaceAll('\n', ' # café, 12\n'),
  'upper case': (text) => text.toUpperCase(),
  'lower case': (text) => text.toLowerCase(),
  'UTF-16': (text) => utf16(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  'UTF-16, big-endian': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 with no mark': utf16,
};

describe.each([
  ...Object.entries(TEXT_WRITERS).map(([name, writer]) => [name, ...writer, ACCESSES]),
  ...Object.entries(LIST_WRITERS).map(([name, writer]) => [name, ...writer, READS]),
])('one sequence as %s', (_, format, write, accesses) => {
  const lines = write(accesses);
  const clean = decode(lines);
  const essentials = ({ records }) =>
    records.map(({ line, operation, address }) => `${line} ${operation} ${address}`).join();

  test('is detected, and gives the one result, plain or in gzip', async () => {
    expect(clean).toMatchObject({ format, warnings: [], problems: [], passedOver: 0 });
    for (const trace of [lines, gzipSync(joined(lines))])
      expect((await reportOf(CONFIG, trace)).caches.L1D).toMatchObject(countsOf(accesses));
  });

  test.each(Object.entries(SAVINGS))('has the same records on the same lines with %s', (_, save) => {
    const saved = decode(save(joined(lines)));
    expect([saved.problems.at(0), saved.passedOver]).toEqual([undefined, 0]);
    expect(essentials(saved)).toBe(essentials(clean));
  });

  test('moves down under a title, which is counted, and between blank lines', () => {
    const saved = decode(`Memory trace for lab 3\n======\n\n${lines.join('\n \n')}`);
    const moved = clean.records.map((record) => ({ ...record, line: 2 * record.line + 2 }));
    expect(saved).toMatchObject({ format, problems: [], passedOver: 2 });
    expect(essentials(saved)).toBe(essentials({ records: moved }));
  });
});

test('the sequence gives that result as ChampSim records', async () => {
  const { trace, caches } = await reportOf(CONFIG, asChampSim(ACCESSES));
  expect(trace).toMatchObject({ format: 'champsim', instructions: 5000, skipped: 5000 });
  expect(caches.L1D).toMatchObject(countsOf(ACCESSES));
});

test.each(['default.xz', 'blocks.xz', 'default.zst', 'streamed.zst'])('and in %s, once or twice over', async (name) => {
  const [archive, accesses] = [readFileSync(`test/trace/archives/${name}`), sequence(20_000)];
  // What may lie between two streams: padding in xz, and a frame to be skipped in zstd.
  const gap = name.endsWith('xz') ? Buffer.alloc(8) : Buffer.from('502a4d1803000000616263', 'hex');
  expect((await reportOf(CONFIG, archive)).caches.L1D).toMatchObject(countsOf(accesses));
  for (const parts of [
    [archive, archive],
    [archive, gap, archive, gap],
  ])
    expect((await reportOf(CONFIG, Buffer.concat(parts))).caches.L1D).toMatchObject(
      countsOf([...accesses, ...accesses]),
    );
});
