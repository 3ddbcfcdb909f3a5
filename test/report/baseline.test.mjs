import { describe, expect, test } from 'vitest';
import { readBaseline, withBaseline } from '../../src/report/baseline';
import { failureOf, readExpectation } from '../../src/report/expectation';

/** Each line is `MISSES|TEXT`, `name:` starts a function, and any other line did not run. A miss loses 10 cycles. */
function reportOf(files) {
  const [lines, functions] = [[], []];
  for (const [file, listing] of Object.entries(typeof files === 'string' ? { '/a/main.c': files } : files)) {
    let current;
    listing.split('\n').forEach((row, index) => {
      const [, name, misses, text] = /^\s*(?:(\w+):|(\d+)\|(.*))$/.exec(row) ?? [];
      const place = { file, line: index + 1, function: name ?? current?.function };
      if (name) functions.push((current = { ...place, accesses: 0, misses: 0, cyclesLost: 0 }));
      if (!misses) return;
      const counts = { accesses: 1000, misses: Number(misses), cyclesLost: 10 * misses };
      lines.push({ ...place, text, ...counts });
      for (const key in counts) current[key] += counts[key];
    });
  }
  const misses = lines.reduce((total, line) => total + line.misses, 0);
  const source = { lines: lines.toSorted((a, b) => b.misses - a.misses), functions };
  const timing = { cycles: 500 + 10 * misses };
  return { version: 1, trace: { misses }, timing, caches: { L1D: {}, L2: {} }, source, warnings: [] };
}

/** For each line from the top, the misses of its line in the baseline. */
function origins(before, now) {
  const { lines } = withBaseline(reportOf(now), reportOf(before)).source;
  lines.sort((a, b) => a.file.localeCompare(b.file) || a.line - b.line);
  return lines.map(({ baseline }) => baseline && baseline.misses);
}

const LOOPS = `main:
1|for (int j = 0; j < N; j++)
2|for (int i = 0; i < N; i++)
3|sum += a[i][j];
4|return sum;`;

describe('a line is matched', () => {
  const swapped = LOOPS.replace(/(1\|.*)\n(2\|.*)/, '$2\n$1');

  test.each([
    ['below new lines', LOOPS.replace('main:', '// Sums.\n\nmain:\n9|puts("go");'), [null, 1, 2, 3, 4]],
    ['after its blanks change', LOOPS.replace('sum += a', '  sum+=a'), [1, 2, 3, 4]],
    ['when loop heads swap', swapped, [2, 1, 3, 4]],
    ['when they swap and change', swapped.replaceAll('< N', '< M'), [2, 1, 3, 4]],
    ['when it is edited', LOOPS.replace('3|sum += a[i][j]', '0|log(i);\n0|sum += a[j][i]'), [1, 2, null, 3, 4]],
    ['when it is rewritten in place', LOOPS.replace('sum += a[i][j]', 'total(&grid)'), [1, 2, 3, 4]],
    ['in a renamed function', LOOPS.replace('main', 'total').replace('a[i][j]', 'a[j][i]'), [1, 2, 3, 4]],
    ['in a function that it moved to', `add:\n0|sum += a[i][j];\n${LOOPS.replace(/3\|.*/, '')}`, [3, 1, 2, 4]],
    ['in another checkout', { '/ci/build/main.c': LOOPS }, [1, 2, 3, 4]],
    ['in a renamed file', { '/a/faster.c': LOOPS }, [1, 2, 3, 4]],
  ])('%s', (_, now, expected) => expect(origins(LOOPS, now)).toEqual(expected));

  const TWICE = 'main:\n1|first();\n2|n++;\n3|second();\n4|n++;\n5|third();';

  test('with its like, in order', () => {
    expect(origins(TWICE, `\n\n${TWICE}`)).toEqual([1, 2, 3, 4, 5]);
    expect(origins(TWICE, TWICE.replace('2|n++;\n', ''))).toEqual([1, 3, 4, 5]);
    expect(origins(TWICE, TWICE.replace('2|n++;', '0|n += 2;'))).toEqual([1, 2, 3, 4, 5]);
    expect(origins(TWICE, TWICE.replace('main:', 'main:\n0|n++;'))).toEqual([null, 1, 2, 3, 4, 5]);
  });

  test('in its own function and file, where others read alike', () => {
    const [f, g] = ['f:\n1|n++;', 'g:\n2|n++;'];
    expect(origins(`${f}\n${g}`, `${g}\n${f}`)).toEqual([2, 1]);
    const before = { '/a/net/util.c': 'f:\n1|n++;', '/a/disk/util.c': 'f:\n2|n++;' };
    expect(origins(before, { '/b/disk/util.c': 'f:\n0|n++;', '/b/net/util.c': 'f:\n0|n++;' })).toEqual([2, 1]);
  });

  test('by its place, if its text could not be read', () => {
    expect(origins('f:\n1|\n2|\n\n3|', '\nf:\n0|\n\n\n0|')).toEqual([1, 3]);
  });

  test('but not with the other branch, which ran instead', () => {
    const before = 'f:\n1|if (fast)\n2|sum += a[i];\nelse\nwalk(tree);\n3|return;';
    const now = 'f:\n1|if (fast)\nsum += a[i];\nelse\n2|walk(tree);\n3|return;';
    expect(origins(before, now)).toEqual([1, null, 3]);
  });
});

describe('a report with a baseline', () => {
  const before = reportOf('main:\n100|sum += a[j][i];\n7|check(sum);\nold:\n3|free(a);');
  const now = reportOf('\nmain:\n20|sum += a[i][j];\n7|check(sum);\nfresh:\n6|puts("done");');

  test('has the change of each line, each function and the whole', () => {
    const { source, baseline, warnings } = withBaseline(now, before);
    expect(source.lines[0].baseline).toEqual({ line: 2, accesses: 1000, misses: 100, cyclesLost: 1000 });
    expect(source.lines[0].change).toEqual({ accesses: 0, misses: -80, cyclesLost: -800 });
    expect(source.functions).toMatchObject([
      { baseline: { misses: 107 }, change: { misses: -80 } },
      { baseline: null, change: { accesses: 1000, misses: 6, cyclesLost: 60 } },
    ]);
    expect(baseline).toMatchObject({
      misses: 110,
      cycles: 1600,
      cyclesLost: 1100,
      change: { misses: -77, cycles: -770, cyclesLost: -770 },
      ratio: { misses: 0.3 },
      gone: [{ function: 'old', line: 5, text: 'free(a);', misses: 3 }],
    });
    expect(warnings).toEqual([]);
  });

  test('can hold a budget', () => {
    const budget = readExpectation('baseline.change.misses<=0');
    expect(failureOf(budget, withBaseline(now, before))).toBeUndefined();
    expect(failureOf(budget, withBaseline(before, now))).toBe('Expected baseline.change.misses<=0, but it is 77');
  });

  test('warns of what makes the two unlike', () => {
    const other = { ...before, caches: { L1: {} }, source: { ...before.source, view: 'raw' } };
    expect(withBaseline(now, { ...other, profile: { recordedBy: 'valgrind', counted: 'in f' } }).warnings).toEqual([
      'The baseline has the caches L1, but this profile has the caches L1D and L2',
      'The baseline has the raw view, but this profile has the view of your own code',
      'The baseline counts in f, but this profile counts the whole run',
    ]);
  });

  test('claims no change in cycles lost, if the baseline is too old to have them', () => {
    const text = JSON.stringify(before, (key, value) => (key === 'cyclesLost' ? undefined : value));
    const { source, baseline } = withBaseline(now, readBaseline(text, 'old.json'));
    expect(source.lines.map(({ change }) => change.cyclesLost)).toEqual([null, null, null]);
    expect(baseline.change).toEqual({ misses: -77, cycles: -770, cyclesLost: null });
  });

  test.each([
    ['is empty', ''],
    ['is not JSON', 'L1D 12 misses'],
    ['is not a report of Hitmap', 'null'],
    ['is not a report of Hitmap', '{"version":1}'],
    ['has no lines of source', JSON.stringify({ ...before, source: undefined })],
    ['are damaged', JSON.stringify({ ...before, source: { lines: [null], functions: [] } })],
  ])('is refused with "%s"', (reason, text) => {
    expect(() => readBaseline(text, 'old.json')).toThrow(reason);
  });
});
