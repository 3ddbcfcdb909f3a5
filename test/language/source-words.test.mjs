import { expect, test } from 'vitest';
import { matters, mergedByLine } from '../../src/language/source-costs';
import { costliestFirst } from '../../src/report/text/source';
import { lineMarkdown } from '../../src/language/source-words';
import { headAmong } from '../../src/language/source-lines';
import { functionLens, lineAnnotation } from '../../src/language/source-labels';

const ALL = { accesses: 10_000_000, misses: 1_000_000, cyclesLost: 20_000_000 };

const lineWith = (misses, cyclesLost, more) => ({
  ...{ line: 7, accesses: 2_000_000, misses, cyclesLost, memoryCycles: cyclesLost, fetches: 0, fetchMisses: 0 },
  classes: { cold: 0, capacity: misses, conflict: 0, coherence: 0, inclusion: 0 },
  sharing: { true: 0, false: 0 },
  servedBy: [{ name: 'L2', misses }],
  regions: [{ name: 'counts@a.c:3', misses }],
  ...more,
});

test('one trip to memory outweighs ten hits in L2', () => {
  const [toL2, toMemory] = [lineWith(10, 100), lineWith(1, 200)];
  expect(costliestFirst([toL2, toMemory])).toEqual([toMemory, toL2]);
});

test('an annotation has the cost, its change, and what the line went through', () => {
  const line = lineWith(500_000, 5_000_000, { via: [{ name: 'map::operator[]', misses: 400_000 }] });
  expect(lineAnnotation({ ...line, baseline: { cyclesLost: 80_000_000 } }, ALL)).toMatch(
    /^. 80M → 5M cycles lost \(25.0%\) · via map::operator\[\] · 25.0% miss · capacity in counts · 2M accesses$/,
  );
  expect(lineAnnotation({ ...line, baseline: null }, ALL)).toContain('· new ·');
});

test('a lens says "no change" only within a hundredth', () => {
  const lensAfter = (cyclesLost) => functionLens(lineWith(5, 12_400_000, { baseline: { cyclesLost } }), ALL);
  expect(lensAfter(12_350_000)).toContain('· no change ·');
  expect(lensAfter(12_000_000)).toContain('12M → 12.4M cycles lost');
});

test('a line that was mended still shows what it saved', () => {
  const mended = lineWith(0, 0, { accesses: 9, baseline: { cyclesLost: 80_000_000 } });
  expect([matters(mended, ALL), matters({ ...mended, baseline: undefined }, ALL)]).toEqual([true, false]);
  expect(lineAnnotation(mended, ALL)).toBe('✓ no misses · 80M → 0 cycles lost · 9 accesses');
});

test("a line with several functions' code has their sum", () => {
  const parts = [lineWith(10, 100, { baseline: null }), lineWith(1, 200, { baseline: { line: 5, cyclesLost: 50 } })];
  expect(mergedByLine(parts)).toMatchObject([
    { line: 7, cyclesLost: 300, classes: { capacity: 11 }, regions: [{ misses: 11 }], baseline: { cyclesLost: 50 } },
  ]);
});

test("a hover has a library's names as text, and says what comes from the stored parts", () => {
  const line = lineWith(4, 40, { via: [{ name: '[a](b)', misses: 3 }] });
  const markdown = lineMarkdown(line, ALL, [{ victim: 'a', culprit: 'b', misses: 2 }], false);
  expect(markdown).toContain('They happen via **\\[a\\]\\(b\\)** (75.0%).');
  expect(markdown).toContain('In the stored parts of the run:\n\n- **a** was evicted by **b**, 2 times');
});

test("a generic function's lens goes on its head", () => {
  expect(headAmong('app::total', [2], ['', 'fn total<T: Copy>(items: &[T]) -> T {', '    items[0]'])).toBe(1);
});

test('a lens is not drawn to a line that the optimiser took from another function', () => {
  const text = ['int tag(Value *v) {', '  return v->tag;', '}', 'int find(Table *t) {', '  return tag(t->first);'];
  expect(headAmong('find', [4, 1], text)).toBe(3);
});
