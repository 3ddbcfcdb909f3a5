import fc from 'fast-check';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { FORMATS } from '../../src/trace/formats';
import { PackedTrace } from '../../src/trace/packed-trace';
import { TraceReader } from '../../src/trace/reader';
import { nativeLine, traces } from '../support/arbitraries.mjs';
import { decode, OPERATIONS, recordsIn } from '../support/decode.mjs';
import { bytesOf, problemsOf, reportOf } from '../support/run.mjs';

const CONFIG = { caches: { L1: { size: '1k' } } };

describe('a trace as people save it gives the same records on the same lines', () => {
  const clean = 'R 0x100 8\n\n# café\nW 0x200 4\nI 0x300 2\n';
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  test.each(
    Object.entries({
      'a byte-order mark': `\ufeff${clean}`,
      'CR LF': clean.replaceAll('\n', '\r\n'),
      'lone CR': clean.replaceAll('\n', '\r'),
      'no final newline': clean.trimEnd(),
      tabs: clean.replaceAll(' ', '\t'),
      'non-breaking spaces': clean.replaceAll(' ', '\u00a0'),
      'padded lines': clean.replace(/^|$/gm, '  '),
      'upper case': clean.toUpperCase(),
      'Latin-1': Buffer.from(clean, 'latin1'),
      'UTF-16': utf16(`\ufeff${clean}`),
      'UTF-16, big-endian': utf16(`\ufeff${clean}`).swap16(),
      'UTF-16 with no mark': utf16(clean),
    }),
  )('%s', (_, saved) => {
    expect(decode(saved)).toEqual(decode(clean));
    expect(decode(saved).records.map(({ line }) => line)).toEqual([1, 4, 5]);
  });
});

test('where the input is cut changes nothing', () => {
  const padding = `# ${'x'.repeat(66_000)}\n`;
  const cuts = fc
    .array(fc.nat(600), { maxLength: 40 })
    .map((offsets) => offsets.map((offset) => padding.length + offset).sort((a, b) => a - b));
  fc.assert(
    fc.property(traces, fc.constantFrom('\n', '\r\n', '\r'), cuts, (records, lineBreak, at) => {
      const read = decode(padding + records.map(nativeLine).join(lineBreak), { format: 'native', cuts: at });
      expect(read.records).toMatchObject(records.map((record, index) => ({ ...record, line: index + 2 })));
    }),
  );
});

test.each(FORMATS)('the byte scanner accepts only what the line reader of $name reads alike', (format) => {
  const part = (...options) => fc.constantFrom(...options);
  const gap = part(' ', ' ', ' ', '  ', '\t', '', ',');
  const number = part(
    '0',
    '4',
    '10',
    'ff',
    '0x1F',
    '0X0',
    '0x',
    '1048577',
    'fffffffff',
    '123456789abcdef01',
    '0'.repeat(20),
    'g',
    '',
  );
  const line = fc
    .tuple(
      part('', '', '', ' ', '1 ', 'C2 ', '9 ', 'p'),
      part(...'rRwIlLSsmMcv01259'),
      gap,
      number,
      gap,
      number,
      part('', '', '', ' ', ' x', '#', ' @40', '@0x123456789', ' @'),
    )
    .map((parts) => parts.join(''));
  fc.assert(
    fc.property(fc.array(line, { minLength: 60, maxLength: 60 }), (lines) => {
      const expected = lines.flatMap((text, index) => {
        try {
          const { type, operation, address, size, core, instruction = 0n } = format.readLine(text);
          const coreNumber = core ? Number(core.text.replace(/^[cp](?=\d)/i, '')) : 0;
          const isRecord = type === 'record' && coreNumber <= 3;
          return isRecord
            ? [{ line: index + 1, core: coreNumber, operation: OPERATIONS[operation], address, size, instruction }]
            : [];
        } catch {
          return [];
        }
      });
      expect(decode(lines, { format: format.name }).records).toEqual(expected);
    }),
  );
});

test('packed records come back as they went in', () =>
  fc.assert(
    fc.property(traces, fc.constantFrom('\n', '\n\n', ' @0x7f0000001234\n'), (records, ending) => {
      const packed = new PackedTrace();
      const originals = [];
      const onBatch = (batch) => (packed.add(batch), originals.push(recordsIn(batch)));
      const reader = new TraceReader({ file: '', format: 'native', coreIds: ['0'], onBatch, onBadLine() {} });
      reader.push(bytesOf(records.map(nativeLine).join(ending)));
      reader.finish();
      expect(originals.map((_, index) => recordsIn(packed.unpack(index)))).toEqual(originals);
    }),
  ));

describe('archives and other files', () => {
  const text = Array.from({ length: 30_000 }, (_, index) => `R ${(index * 24).toString(16)} 8\n`).join('');

  test('gzip gives the plain result', async () => {
    expect(await reportOf(CONFIG, gzipSync(text))).toEqual(await reportOf(CONFIG, text));
  });

  test.each([
    ['a cut gzip', gzipSync(text).subarray(0, 20_000), 'cut short'],
    ['xz', Uint8Array.of(0xfd, 0x37, 0x7a, 0x58, 0x5a, 0, 0), 'xz archive'],
    ['a program', Uint8Array.of(0x7f, 0x45, 0x4c, 0x46, 2, 1, 1, 0, 0, 0), 'binary file'],
    ['prose', 'Dear reader,\n', 'No line fits a known format'],
    ['one endless line', 'R'.repeat(3_000_000), 'over the limit of 1 MiB'],
  ])('%s is refused with its cause', async (_, content, words) => {
    expect(await problemsOf(reportOf(CONFIG, content))).toMatchObject([
      { file: 'test.trace', message: expect.stringContaining(words) },
    ]);
  });
});
