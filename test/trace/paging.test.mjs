import fc from 'fast-check';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { LinePager } from '../../src/host/node/line-pager';
import { folderWith } from '../support/command-line.mjs';

// The first line puts a CR LF across the end of the first chunk that is read.
const LINES = [
  '#'.repeat(512 * 1024 - 1),
  ...Array.from({ length: 90_000 }, (_, index) => (index % 97 ? `R ${index.toString(16)} # é` : '')),
];

test.each(
  Object.entries({
    LF: () => LINES.join('\n'),
    'CR LF': () => `${LINES.join('\r\n')}\r\n`,
    CR: () => LINES.join('\r'),
    'gzip with CR LF': () => gzipSync(LINES.join('\r\n')),
    'UTF-16': () => Buffer.from(`\ufeff${LINES.join('\r\n')}`, 'utf16le'),
  }),
)('any page of a trace saved as %s has the lines that belong there', async (_, content) => {
  const pager = new LinePager();
  onTestFinished(() => pager.close());
  await pager.index({ name: 'trace', path: folderWith({ trace: content() }).pathOf('trace') }, () => {});
  expect(pager.lineCount).toBe(LINES.length);
  fc.assert(
    fc.property(fc.integer({ min: 1, max: LINES.length }), fc.integer({ min: 1, max: 200 }), (from, count) => {
      expect(pager.page({ from, count })).toEqual(
        LINES.slice(from - 1, from - 1 + count).map((line) => line.slice(0, 400)),
      );
    }),
  );
});
