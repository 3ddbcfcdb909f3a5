import fc from 'fast-check';

export const RUNS = fc.readConfigureGlobal().numRuns;

const SCRAPS = [
  ...' \t\n\r,;:"\'#@[]{}-.0159afxXgRwIlsmcvD\u00a0é',
  ...[
    '//',
    '0x',
    '\r\n',
    '  ',
    'ffffffffffffffff',
    '0'.repeat(20),
    '1048577',
    '4294967296',
    '18446744073709551616',
    '__proto__',
  ],
];

/** `original` with a few stretches replaced by scraps of syntax, by other parts of itself or, unless `isText`, by any bytes. */
export function damaged(original, { isText = false, scraps = [] } = {}) {
  const bytes = Buffer.from(original);
  const offset = fc.noBias(fc.nat(bytes.length));
  const replacement = fc.oneof(
    { weight: 4, arbitrary: fc.noBias(fc.constantFrom('', ...SCRAPS, ...scraps)).map((text) => Buffer.from(text)) },
    {
      weight: 1,
      arbitrary: fc.tuple(offset, fc.nat(30)).map(([start, length]) => bytes.subarray(start, start + length)),
    },
    { weight: isText ? 0 : 1, arbitrary: fc.uint8Array({ minLength: 1, maxLength: 3 }) },
  );
  const edit = fc.tuple(offset, fc.constantFrom(0, 0, 1, 1, 1, 2, 7), replacement);
  return fc
    .array(edit, { minLength: 1, maxLength: 12, size: 'max' })
    .map((edits) =>
      edits.reduce(
        (text, [at, length, put]) => Buffer.concat([text.subarray(0, at), put, text.subarray(at + length)]),
        bytes,
      ),
    );
}
