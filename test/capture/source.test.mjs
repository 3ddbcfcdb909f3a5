import { expect, test } from 'vitest';
import { findLines, headOf } from '../../src/language/source-lines';
import { lineMarkdown } from '../../src/language/source-words';
import { framesIn } from '../../src/programs/capture/symbols';
import { decode } from '../support/decode.mjs';
import { inspect } from '../support/run.mjs';

test('lines are followed as they move, and one that is rewritten is lost', () => {
  const recorded = [
    { line: 4, text: 'x++;' },
    { line: 1, text: 'x++;' },
    { line: 2, text: 'y = 1;' },
  ];
  expect(findLines(recorded, ['// new', '// new', '  x++;', 'y = 2;', '', '\tx++;'])).toEqual([5, 2, undefined]);
});

test("a function's lens goes on its head, not on a call or a comment", () => {
  const text = ['static int', 'walk(int n) {', '  // walk(n) {', '  if (n) walk(n - 1);', '  a[n]++;'];
  expect(headOf('tree::walk', 4, text)).toBe(1);
});

test.each([
  ['void run<std::vector<int> >(int, char) [clone .cold]', 'run'],
  ['bool Less<int>::operator()<int*>(int*, int*) const', 'Less::operator()'],
  ['Big::operator<<(int)', 'Big::operator<<'],
  ['fill.constprop.0', 'fill'],
])('%s is called %s', (full, name) => {
  expect(framesIn(`0x10\n${full}\n/a.c:3 (discriminator 2)\n`).get(16)).toEqual([
    { function: name, file: '/a.c', line: 3 },
  ]);
});

test('a line says which data evicted which, as text', async () => {
  const loop = Array(5).fill(['R 0 @0x10', 'R 0x80 @0x14']).flat();
  const trace = [
    'source "a.c" 7 "f" "a[0] + b[0]; // #" 0x10 0x14',
    'region a 0 8',
    'region [b](x) 0x80 0x88',
    ...loop,
  ];
  const { report, queries } = await inspect('caches: { L1: { sets: 2, ways: 1 } }', trace);
  const [line] = report.source.lines;
  expect(line).toMatchObject({ text: 'a[0] + b[0]; // #', accesses: 10, classes: { cold: 2, conflict: 8 } });
  const markdown = lineMarkdown(line, line, queries.culprits(line));
  expect(markdown).toContain('**a** was evicted by **\\[b\\]\\(x\\)**, 4 times');
});

test.each([
  ['source "a.c" x "f" "" 0x10', 14, 'a line number'],
  ['source "a.c" 1 f "" 0x10', 16, 'a function in double quotes'],
  ['warning "a" b', 13, 'the end of the line'],
])('%s is refused at its place', (line, column, words) => {
  expect(decode(['R 0', 'R 4', line]).problems).toMatchObject([
    { span: { line: 3, column }, message: expect.stringContaining(words) },
  ]);
});
