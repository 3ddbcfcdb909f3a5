// Text that is long enough goes to WebAssembly. The same text in short pieces does not, and must read the same.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mostly, oneOf } from '../support/arbitraries.mjs';
import { decode } from '../support/decode.mjs';
import { bytesOf } from '../support/run.mjs';

const WRITERS = {
  xdin: ({ kind, digits, size }) => `${'rwi'[kind]} ${digits} ${size.toString(16)}`,
  din: ({ kind, digits }) => `${kind} ${digits}`,
  lackey: ({ kind, digits, size }) => `${[' L', ' S', 'I '][kind]} ${digits},${size}`,
  native: ({ kind, digits, size }) => `${'RWI'[kind]} 0x${digits}${size === 4 ? '' : ` ${size}`}`,
  jhu: ({ kind, digits, size }) => `${'lsl'[kind]} 0x${digits} ${size}`,
};

const access = fc.record({
  kind: fc.nat(2),
  digits: fc
    .tuple(fc.bigInt({ min: 0n, max: 2n ** 64n - 1n }), fc.integer({ min: 1, max: 16 }), mostly(false, true))
    .map(([value, length, isUpper]) => {
      const digits = value.toString(16).padStart(16, '0').slice(-length);
      return isUpper ? digits.toUpperCase() : digits;
    }),
  size: mostly(4, 1, 8, 10, 16, 64, 99, 256),
});
const slip = fc.record({ at: fc.nat(), cut: fc.nat(1), text: oneOf(...' \t\r\n,#0xg9/:@G`\u00a0', '') });
const texts = fc.record({
  // As in a program, a few lines come back again and again, and not always in one order.
  pool: fc.array(access, { minLength: 1, maxLength: 30 }),
  order: fc.array(fc.nat(29), { minLength: 1, maxLength: 60 }),
  ending: mostly('\n', '\r\n'),
  slips: fc.array(slip, { maxLength: 4 }),
  addressBits: mostly(undefined, 32, 47),
});

test.each(Object.keys(WRITERS))('%s reads the same whole as in short pieces', (format) =>
  fc.assert(
    fc.property(texts, ({ pool, order, ending, slips, addressBits }) => {
      const lines = Array.from({ length: 1500 }, (_, line) => pool[order[line % order.length] % pool.length]);
      let text = lines.map(WRITERS[format]).join(ending);
      for (const { at, cut, text: added } of slips)
        text = text.slice(0, at % text.length) + added + text.slice((at % text.length) + cut);
      const bytes = bytesOf(text);
      const cuts = Array.from({ length: Math.floor(bytes.length / 1000) }, (_, piece) => 1000 * (piece + 1));
      const [whole, inPieces] = [[], cuts].map((each) => {
        try {
          const { records, problems, warnings } = decode(bytes, { format, addressBits, cuts: each });
          return JSON.stringify([problems, warnings, records.map((record) => Object.values(record).join())]);
        } catch (error) {
          return JSON.stringify(error.problems);
        }
      });
      expect(whole).toBe(inPieces);
    }),
    { numRuns: 40 },
  ),
);
