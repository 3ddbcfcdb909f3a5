import { gunzipSync } from 'node:zlib';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folderWith } from '../support/command-line.mjs';
import { asChampSim, sequence, TEXT_WRITERS } from '../support/every-format.mjs';

const NATIVE =
  'region B 0x2000 0x3000\nC3 R 0x100 16 @0x401136\nmark a loop\nmain M 0xffffffffffff0002\nI 0x40 4\nflush\ninvalidate 0x40 4\n';

test('a native trace comes back as it was, with no warning', () => {
  expect(folderWith({}).hitmap('convert -', NATIVE)).toMatchObject({ status: 0, stdout: NATIVE, stderr: '' });
});

test.each([
  ['xdin', 'r 100 0x10\nr ffffffffffff0002 1\nw ffffffffffff0002 1\ni 40 4\nc 0 0\nv 40 4\n', 4],
  ['din', '0 100\n0 ffffffffffff0002\n1 ffffffffffff0002\n2 40\n5 40\n', 6],
])('%s is written as Dinero reads it, with a warning for each thing that it cannot say', (format, text, losses) => {
  const { stdout, stderr } = folderWith({ trace: NATIVE }).hitmap(`convert trace --to ${format}`);
  expect(stdout).toBe(text);
  expect(stderr.match(/warning: x?din has no/g)).toHaveLength(losses);
  expect(stderr).toContain('cores, so 2 records lost theirs');
});

test("the output's name gives the format and the compression", () => {
  const accesses = sequence(20_000);
  const { hitmap, pathOf } = folderWith({ 'a.csv': TEXT_WRITERS.csv[1](accesses).join('\r\n') });
  expect(hitmap('convert a.csv -o a.xdin.gz')).toMatchObject({ status: 0, stdout: '', stderr: '' });
  expect(String(gunzipSync(readFileSync(pathOf('a.xdin.gz'))))).toBe(`${TEXT_WRITERS.xdin[1](accesses).join('\n')}\n`);
});

test("a ChampSim trace's listing has the lines that explain takes", () => {
  const { hitmap } = folderWith({ trace: asChampSim(sequence(5)) });
  expect(hitmap('convert trace').stdout.split('\n').slice(8)).toEqual(['I 0x401000', 'W 0x7ffeabcd0040', '']);
  expect(hitmap('explain nehalem trace 10').stdout).toMatch(/^Line 10: .*writes 1 B at 0x7ffeabcd0040/);
});

test('a bad line leaves no file behind', () => {
  const { hitmap, list } = folderWith({ trace: `${'R 0\n'.repeat(50_000)}R zz\n` });
  expect(hitmap('convert trace -o out.din')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('trace:50001:3'),
  });
  expect(list()).toEqual(['trace']);
});
