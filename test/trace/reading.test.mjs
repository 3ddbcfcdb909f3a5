import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PackedTrace } from '../../src/trace/store/packed-trace';
import { TraceReader } from '../../src/trace/decode/reader';
import { nativeLine, traces } from '../support/arbitraries.mjs';
import { decode, recordsIn } from '../support/decode.mjs';
import { bytesOf } from '../support/run.mjs';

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
