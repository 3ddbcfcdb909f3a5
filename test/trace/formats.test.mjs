import { describe, expect, test } from 'vitest';
import { decode } from '../support/decode.mjs';
import { tokenOf } from '../support/run.mjs';

describe('a line is detected and read', () => {
  test.each([
    ['R 0x100 16', 'native', 'read', 0x100n, 16],
    ['w 400341a0', 'native', 'write', 0x400341a0n, 1],
    ['r 0x100 16', 'native', 'read', 0x100n, 16],
    ['C1 Write[0x1213]', 'native', 'write', 0x1213n, 1],
    ['P2 LOAD [ ff ] 2 # why', 'native', 'read', 0xffn, 2],
    ['1 r a1663dc4', 'native', 'read', 0xa1663dc4n, 1],
    ['Modify FFFFFFFFFFFFFFFF', 'native', 'modify', 0xffffffffffffffffn, 1],
    ['flush', 'native', 'flush', 0n, 0],
    ['invalidate 0x40', 'native', 'invalidate', 0x40n, 1],
    ['I  004014f0,2', 'lackey', 'fetch', 0x4014f0n, 2],
    [' M 1ffeffff90,16', 'lackey', 'modify', 0x1ffeffff90n, 16],
    [' L 10,4 ', 'lackey', 'read', 0x10n, 4],
    ['2 40bc77 a comment', 'din', 'fetch', 0x40bc74n, 4],
    ['3 0X10', 'din', 'quiet read', 0x10n, 4],
    ['5 10', 'din', 'invalidate', 0x10n, 4],
    ['r ff2f80 10 a comment', 'xdin', 'read', 0xff2f80n, 16],
    ['w 0x10 0x1f', 'xdin', 'write', 0x10n, 31],
    ['c 0 0', 'xdin', 'flush', 0n, 0],
    ['s 0x1fffff50 12', 'jhu', 'write', 0x1fffff50n, 1],
    ['l 0x1fffff50', 'jhu', 'read', 0x1fffff50n, 1],
  ])('%s', (line, format, operation, address, size) => {
    expect(decode([line])).toMatchObject({ format, problems: [], records: [{ line: 1, operation, address, size }] });
  });
});

test('a native record may name its core and its instruction', () => {
  const { records } = decode(['3 R 0x100 8 @0x7f0000401136', 'C2 Read [0x100] @ 4011', 'R 0x100']);
  expect(records.map(({ core, instruction }) => [core, instruction])).toEqual([
    [3, 0x7f0000401136n],
    [2, 0x4011n],
    [0, 0n],
  ]);
});

test('marks and regions are directives, not records', () => {
  const { records, directives } = decode(['region B 0x2000 0x3000', 'R 0', 'mark second loop # why', 'R 0']);
  expect(records.map(({ line }) => line)).toEqual([2, 4]);
  expect(directives).toEqual([
    { type: 'region', index: 0, line: 1, region: { name: 'B', start: 0x2000n, end: 0x3000n } },
    { type: 'mark', index: 1, line: 3, label: 'second loop' },
  ]);
});

describe('lackey', () => {
  test("counts Valgrind's and the program's own lines as passed over", () => {
    const output = ['==7== Lackey', 'I  00400000,3', 'I think, therefore', 'x 3,4', 'total 12', ' S 1ffefff000,8'];
    expect(decode(output)).toMatchObject({
      format: 'lackey',
      passedOver: 4,
      problems: [],
      records: [{ line: 2 }, { line: 6 }],
    });
  });

  test('keeps a record that follows output with no newline', () => {
    const { records } = decode(['I  00400000,3', 'Enter a number: I  00400003,2', 'ok L 1ffefff000,8']);
    expect(records.map(({ address }) => address)).toEqual([0x400000n, 0x400003n, 0x1ffefff000n]);
  });

  test('says which option a log without records lacks', () => {
    expect(decode(['==7== Lackey', '==7== Exit code: 0']).warnings[0].message).toContain('--trace-mem=yes');
  });
});

describe('where two formats fit', () => {
  test.each([
    [['r 100 4', 'r 200 10'], 'xdin', '10'],
    [['m 100 4'], 'xdin', 'm'],
    [['s 0x100 4'], 'jhu', '4'],
    [[...Array(20).fill('r 100 10'), 'r 200'], 'native', '10'],
    [[...Array(20_000).fill('r 100 4'), 'r 200 16'], 'xdin', '16'],
  ])('and differ, a warning names the override (case %#)', (lines, format, token) => {
    const read = decode(lines);
    expect([read.format, ...read.warnings.map(tokenOf)]).toEqual([format, token]);
    expect(read.warnings[0].message).toContain('--format');
  });

  test('and agree, or one is named, there is no warning', () => {
    expect(decode(['r 100 4', 'w 200 8']).warnings).toEqual([]);
    expect(decode(['r 200 10'], { format: 'native' })).toMatchObject({ warnings: [], records: [{ size: 10 }] });
  });
});

describe('a bad line is reported on its token', () => {
  test.each([
    ['R 0x10', 'X 0x10', 'X', 'Expected an operation'],
    ['R 0x10', 'R 0x1g', '0x1g', 'hexadecimal address'],
    ['R 0x10', 'R 0x10000000000000000', '0x10000000000000000', 'wider than 64 bits'],
    ['R 0x10', 'R 0x10 0', '0', 'at least 1 byte'],
    ['R 0x10', 'R 0x10 -4', '-4', 'decimal size'],
    ['R 0x10', 'R 0x10 99999999999', '99999999999', 'limit of 1 MiB'],
    ['R 0x10', 'R 0x10 4 5', '5', 'end of the line'],
    ['R 0x10', 'R', '', 'the line ends'],
    ['R 0x10', 'R [0x10 4', '4', '"]"'],
    ['R 0x10', 'C7 R 0x10', 'C7', 'names core 7, but the config has 4 cores'],
    ['R 0x10', 'region A 0x20 0x10', '0x10', 'above the start'],
    ['R 0x10', 'constructor 0x10', 'constructor', 'Expected an operation'],
    [' L 10,4', ' L 1z0,4', '1z0', 'read as lackey'],
    [' L 10,4', ' X 10,4', 'X', 'I, L, S or M'],
    [' L 10,4', 'I  0040', '', 'a comma and a size'],
    [' L 10,4', ' L 10,', '', 'decimal size'],
    ['0 10', '7 10', '7', 'from 0 to 5'],
    ['r 10 4 note', 'r 10 g', 'g', 'hexadecimal size'],
    ['l 0x10 1', 'l 0x10 x', 'x', 'decimal number'],
  ])('after "%s": %s', (good, bad, token, words) => {
    const { problems, records } = decode([good, bad, good]);
    expect(problems).toMatchObject([{ span: { line: 2 }, message: expect.stringContaining(words) }]);
    expect(tokenOf(problems[0])).toBe(token);
    expect(records.map(({ line }) => line)).toEqual([1, 3]);
  });
});
