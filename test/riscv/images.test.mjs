import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkTrace } from '../../src/language/trace-problems';
import { bytesTrace } from '../../src/host/node/trace-files';
import { textOf } from '../../src/trace/write/as-text';
import { folderWith } from '../support/command-line.mjs';
import {
  addi,
  base,
  beq,
  bne,
  ecall,
  image,
  jal,
  jalr,
  loop,
  lui,
  lw,
  nop,
  sw,
  WORKED_EXAMPLE,
} from '../support/riscv.mjs';
import { bytesOf, problemsOf, reportOf, simulate } from '../support/run.mjs';

const CONFIG = 'stepLimit: 5000\ncaches: { L1: { size: 1 KiB, ways: 4, line: 16 } }';
const lines = (fields) =>
  Object.entries(fields)
    .map(([name, value]) => `${name}: ${value}\n`)
    .join('');
const mempath = (args, text = WORKED_EXAMPLE) => folderWith({ a: text }).hitmap(`mempath a ${args}`);

test("MemPath's worked example prints its table 5", () => {
  const counts = {
    instructions: 5,
    core_cycles: 5,
    cache_cycles: 7,
    dram_cycles: 90,
    memory_requests: 7,
    hits: 0,
    misses: 7,
    evictions: 5,
    writebacks: 1,
  };
  const stdout = lines({
    ...counts,
    core_time_ns: '2.500000',
    memory_time_ns: '187.000000',
    total_time_ns: '189.500000',
  });
  expect(mempath('0 2 2 1 10 20 2.0 1.0 0.5')).toMatchObject({ status: 0, stderr: '', stdout });
});

test('with lines of one byte a request is four look-ups and one miss, and a half rounds as in C', () => {
  // 28 bytes pass through two lines, and the 4 stored ones are written back. 5 / 128 is 0.0390625.
  const counts = {
    instructions: 5,
    core_cycles: 5,
    cache_cycles: 28,
    dram_cycles: 360,
    memory_requests: 7,
    hits: 0,
    misses: 7,
    evictions: 26,
    writebacks: 4,
  };
  expect(mempath('0 2 0 1 10 20 128 1 1').stdout).toBe(
    lines({ ...counts, core_time_ns: '0.039062', memory_time_ns: '388.000000', total_time_ns: '388.039062' }),
  );
});

test.each([
  ['0 0 2 1 10 20 2 1 1', 'E must be a whole number from 1'],
  ['0 2 2 1 10 20 2 0 1', 'cache_freq_ghz must be a number above 0'],
  ['0 2 2 1 10 20 2 1', "missing required argument 'dram_freq_ghz'"],
])('mempath %s is refused', (args, message) => {
  expect(mempath(args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});

test("its trace is the paper's, listed and saved, and the saved one gives the same counts", async () => {
  const expected = [
    'I 0x1000 4',
    'I 0x1004 4',
    'R 0x10000000 4',
    'I 0x1008 4',
    'W 0x10000004 4',
    'I 0x100c 4',
    'I 0x1010 4',
  ];
  let listing = '';
  for await (const { bytes } of textOf(bytesTrace(bytesOf(WORKED_EXAMPLE), 'a')))
    listing += new TextDecoder().decode(bytes);
  expect(listing.replace(/ *#.*/g, '')).toBe(`${expected.join('\n')}\n`);
  expect(listing).toContain('I 0x1004 4  # lw sp, 0(ra)\n');
  const { hitmap } = folderWith({ a: WORKED_EXAMPLE });
  hitmap('convert a -o a.trace');
  const [program, saved] = ['a', 'a.trace'].map((file) => JSON.parse(hitmap(`run mempath ${file} --json`).stdout));
  expect(saved).toMatchObject({ caches: program.caches, regions: program.regions, timing: { nanoseconds: 189.5 } });
});

test('each instruction has its own hits and misses', async () => {
  const { program } = await reportOf(
    CONFIG,
    image([base(1), ...loop(16, [lw(10, 1), addi(1, 1, 4)]), addi(10, 0, 42)]),
  );
  expect(program).toMatchObject({ endedBy: 'end of text', a0: 42 });
  expect(program.instructions[2]).toMatchObject({
    address: '0x1008',
    line: 5,
    firstLine: 3,
    text: 'lw a0, 0(ra)',
    fetches: 16,
    fetchMisses: 0,
    accesses: 16,
    misses: 4,
  });
  expect(program.instructions.map(({ fetchMisses }) => fetchMisses)).toEqual([1, 0, 0, 0, 1, 0, 0]);
});

test.each([
  'caches: { L1I: { size: 64, line: 16, latency: 2 }, L1D: { size: 64, line: 16, latency: 3 }, L2: { size: 1k } }',
  'warmup: 9000\ncaches: { L1D: { size: 64, line: 4 } }\ntlbs: { DTLB: { entries: 1, page: 64 } }',
])('the totals that come with a long run are those of looking at each record, on %j', async (config) => {
  const inner = [lw(3, 1), sw(3, 2, -8), addi(1, 1, 4), addi(4, 4, -1), bne(4, 0, -16)];
  const program = image(loop(100, [base(1), addi(4, 0, 64), ...inner]));
  expect(await reportOf(config, program)).toEqual((await simulate(config, program)).report);
});

test('the stack is at 0x7fff0000, and the stack pointer at its top', async () => {
  const { regions, program } = await reportOf(CONFIG, image([sw(2, 2, -4), lw(10, 2, -4), ecall, 0]));
  expect([regions.stack.records, program.a0]).toEqual([2, 0x7fff1000]);
});

test.each([
  [[base(1), lw(2, 1, 2)], 4, /0x1004 \(lw sp, 2\(ra\)\) reads 4 B at 0x10000002, which is misaligned/],
  [[base(1), ...loop(99, [sw(0, 1), addi(1, 1, 4)])], 5, /writes 4 B at 0x10000100, which is unmapped/],
  [[lui(1, 1), sw(0, 1)], 4, /writes 4 B at 0x1000, which is read-only/],
  [[nop, 0xffffffff], 4, /Illegal instruction 0xffffffff at 0x1004/],
  [[nop, jal(0, 64)], 4, /0x1004 .* goes to 0x1044, which is outside the text/],
  [[lui(1, 1), jalr(0, 1, 2)], 4, /goes to 0x1002, which is not a multiple of 4/],
  [[nop, beq(0, 0, -4)], 4, /0x1004 .* step limit of 5,000 instructions/],
])('%j stops at line %i with %s', async (text, line, message) => {
  expect(await problemsOf(reportOf(CONFIG, image(text)))).toMatchObject([
    { span: { line }, message: expect.stringMatching(message) },
  ]);
});

test('a program may use all of its step limit', async () => {
  expect((await reportOf(CONFIG.replace('5000', '2'), image([nop, nop]))).trace.instructions).toBe(2);
});

test.each([
  ['text 0x1000 2\n0x13', 1, 13, 'This says 2 words, but there is 1'],
  ['text 0x1000 1\n100000b7', 2, 1, 'hexadecimal needs 0x'],
  ['text 0x1000 1\n00000073', 2, 1, 'is octal'],
  ['text 0x1002 1\n0x13', 1, 6, 'multiple of 4'],
  ['entry 0x2000\ntext 0x1000 1\n0x13', 1, 7, 'must be a word of the text'],
  ['text 0x1000 1\n0x13\nbss 0xffc 8', 3, 5, 'overlaps the text from 0x1000 to 0x1003'],
  ['text 0x1000 1\n0x13\nbss 0x2000 0x50000000', 3, 5, 'limit of 1 GiB'],
  ['Lab six\nentry 0\ntext 0 1\n0x13', 1, 1, 'A comment starts with #'],
  ['text 0 1\n0x0000002f', 2, 1, 'is no instruction'],
])('%j has a problem at %i:%i', async (text, line, column, words) => {
  const { problems } = await checkTrace(bytesTrace(bytesOf(text), 'a'));
  expect(problems[0]).toMatchObject({ span: { line, column }, message: expect.stringContaining(words) });
});

test('an image as people save it gives the same result', async () => {
  const { caches } = await reportOf(CONFIG, WORKED_EXAMPLE);
  const variants = [
    `\ufeff# a comment\r\n\r\n${WORKED_EXAMPLE.toUpperCase().replaceAll('\n', ' // why\r\n')}`,
    WORKED_EXAMPLE.replaceAll(' ', '\u00a0\t').replaceAll('\n', '\r'),
    Buffer.from(`\ufeff${WORKED_EXAMPLE}`, 'utf16le'),
    WORKED_EXAMPLE.replace(/\n0x/g, ' 0x').replace(/0x\w+/g, Number),
  ];
  for (const variant of variants) expect((await reportOf(CONFIG, variant)).caches).toEqual(caches);
});

test('any words, in any records, give a result or an error with a place', () => {
  const word = fc.oneof(fc.nat(2 ** 32 - 1), fc.constantFrom(base(1), lw(2, 1, 4), sw(2, 1), beq(0, 0, -4), ecall));
  const junk = fc.constantFrom(
    '',
    '',
    '',
    'text',
    'stack 0 0',
    'data 4 1 -1',
    'bss 1 3',
    '0x',
    'entry 0x1004',
    'bss 0xfffffffc 4',
  );
  return fc.assert(
    fc.asyncProperty(fc.array(word, { maxLength: 12 }), junk, async (text, extra) => {
      for (const problem of await problemsOf(reportOf(CONFIG, [...image(text), extra])))
        expect(problem.span).toBeDefined();
    }),
  );
});

test.each(['run ece411 t --csv', 'sweep ece411 t --vary core.predictor=bimodal,gshare', 'compare ece411 a t'])(
  '%s says that bare addresses had no pipeline',
  (command) => {
    expect(folderWith({ a: WORKED_EXAMPLE, t: 'I 0\n' }).hitmap(command)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('it ran as blocking'),
    });
  },
);
