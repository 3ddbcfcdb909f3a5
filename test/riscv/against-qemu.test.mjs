import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { disassemble } from '../../src/riscv/disassembly';
import { readElf } from '../../src/riscv/elf';
import { Hart } from '../../src/riscv/hart';
import { folderWith } from '../support/command-line.mjs';

const GCC = 'riscv64-unknown-elf-gcc';

function build(name, ...flags) {
  const folder = folderWith({});
  const options = [
    '-march=rv32im',
    '-mabi=ilp32',
    '-nostdlib',
    '-ffreestanding',
    '-static',
    '-Wl,--no-relax',
    ...flags,
  ];
  execFileSync(GCC, [...options, `test/riscv/programs/${name}.c`, '-lgcc', '-o', folder.pathOf('a.elf')], {
    stdio: 'pipe',
  });
  return { ...folder, elf: folder.pathOf('a.elf') };
}

describe('built with GCC', { tags: [GCC, 'qemu-riscv32'] }, () => {
  test.each([
    ['instructions', '-O1'],
    ['algorithms', '-O0'],
    ['algorithms', '-O2'],
  ])('%s at %s gives the results that it does under QEMU', (name, level) => {
    const { elf } = build(name, level);
    const output = execFileSync('qemu-riscv32', [elf]);
    const hart = new Hart(readElf(readFileSync(elf), elf), 4096);
    while (!hart.ending) hart.run(4096);
    const [, start, length] = hart.registers.subarray(10);
    expect(length).toBeGreaterThan(3000);
    const ours = Int32Array.from({ length: length / 4 }, (_, index) => hart.memory.wordAt(start + 4 * index));
    expect(ours).toEqual(new Int32Array(Uint8Array.from(output).buffer));
  });

  test('each instruction is fetched as often as QEMU executes it', () => {
    const { elf, hitmap, pathOf, read } = build('algorithms', '-O2');
    const oneAtATime = execFileSync('qemu-riscv32', ['-h'], { encoding: 'utf8' }).includes('-one-insn-per-tb')
      ? '-one-insn-per-tb'
      : '-singlestep';
    execFileSync('qemu-riscv32', [oneAtATime, '-d', 'exec,nochain', '-D', pathOf('log'), elf]);
    const theirs = {};
    // It goes on for three instructions after the first ecall.
    for (const [, address] of [...read('log').matchAll(/^Trace .*?\[\w+\/0*(\w+)\//gm)].slice(0, -3))
      theirs[`0x${address}`] = (theirs[`0x${address}`] ?? 0) + 1;
    const { program, regions, warnings } = JSON.parse(hitmap('run marss-riscv a.elf --json').stdout);
    expect(Object.fromEntries(program.instructions.map(({ address, fetches }) => [address, fetches]))).toEqual(theirs);
    expect(program.instructions.map((each) => each.function)).toContain('rising');
    expect(regions.results.records).toBe(801);
    expect(warnings).toEqual([expect.stringContaining("Linux's write")]);
  });

  test("the disassembly is objdump's", () => {
    const listing = execFileSync(
      GCC.replace('gcc', 'objdump'),
      ['-d', '-M', 'no-aliases', build('instructions', '-O1').elf],
      { encoding: 'utf8' },
    );
    const rows = [...listing.matchAll(/^ *(\w+):\s+(\w{8})\s+(\w+)\s*?(\S*?)( <.*| #.*)?$/gm)].filter(
      (row) => row[3] !== 'fence',
    );
    expect(new Set(rows.map((row) => row[3])).size).toBe(46);
    for (const [, address, word, name, operands, note] of rows) {
      const theirs = /^s[lr][la]i$/.test(name)
        ? operands.replace(/0x\w+/, Number)
        : note?.startsWith(' <')
          ? operands.replace(/\w+$/, '0x$&')
          : operands;
      expect(disassemble(parseInt(word, 16), parseInt(address, 16)).replaceAll(', ', ',')).toBe(
        `${name} ${theirs}`.trim(),
      );
    }
  });

  test('a program with no start-up code has its globals, and ends by returning', () => {
    const { pathOf, hitmap } = folderWith({
      'a.c': 'int a = 6, b, c = 7, d[99]; int main(void) { d[3] = b; return a * c; }',
    });
    execFileSync(GCC, '-march=rv32im -mabi=ilp32 -nostdlib -O2 -e main a.c -o a'.split(' '), { cwd: pathOf('.') });
    expect(JSON.parse(hitmap('run ece411 a --json').stdout).program.a0).toBe(42);
  });

  test.each([
    [['-march=rv32imac'], /Illegal instruction 0x\w{8} at 0x\w+\. It looks compressed/],
    [['-march=rv64im', '-mabi=lp64'], /64-bit RISC-V/],
  ])('one built with %s is refused with the remedy', (flags, message) => {
    expect(build('algorithms', ...flags).hitmap('run ece411 a.elf')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  });

  test('a file that is cut short or damaged anywhere gives a result or a message', () => {
    const whole = readFileSync(build('instructions', '-O1', '-s').elf);
    for (let at = 0; at < 160; at++) {
      for (const bytes of [whole.subarray(0, 4 + at), whole.with(at, 0xff)]) {
        try {
          readElf(bytes, 'a.elf');
        } catch (error) {
          expect(error.problems, `byte ${at}`).toMatchObject([{ code: 'program', file: 'a.elf' }]);
        }
      }
    }
  });
});
