import { writeFileSync } from 'node:fs';
import path from 'node:path';
import accesses from '../../../../recorder/accesses.h?raw';
import c11 from '../../../../recorder/c11.h?raw';
import heap from '../../../../recorder/heap.h?raw';
import log from '../../../../recorder/log.h?raw';
import recorder from '../../../../recorder/recorder.c?raw';
import pthreads from '../../../../recorder/pthreads.h?raw';
import turns from '../../../../recorder/turns.h?raw';
import { type InputError, inputError } from '../../../base/problem';
import { isCpp } from '../../../programs/capture/source-files';
import { runTool } from './processes';
import type { CaptureHooks, CaptureRequest } from './request';

/** The symbol by which a program is known to have the recorder in it. */
export const RECORDER_SYMBOL = 'hitmap_recorder_1';

/** A built-in copy would be expanded in place, unseen. */
const INSTRUMENTING = [
  '-g',
  '-fsanitize=thread',
  '-U_FORTIFY_SOURCE',
  '-fno-builtin-memcpy',
  '-fno-builtin-memmove',
  '-fno-builtin-memset',
  '-fno-lto',
  '-gno-split-dwarf',
];
/** Clang leaves out a read that a write of the same place follows, and any wide vector; and addr2line misses its inlining in DWARF 5. */
const FOR_CLANG = [
  '-mllvm',
  '-tsan-instrument-read-before-write',
  '-gdwarf-4',
  '-fno-vectorize',
  '-fno-slp-vectorize',
  '-Wno-unused-command-line-argument',
];
const FOR_GCC = ['-Wno-tsan'];

/** As one file. */
export function recorderSource(): string {
  const parts: Record<string, string> = { accesses, c11, heap, log, pthreads, turns };
  return recorder.replace(/^#include "(\w+)\.h"$/gm, (_, name: string) => parts[name]);
}

/** `clang-14` and `clang++-14` build for each other, as do `gcc` and `g++`. */
function compilerFor(isForCpp: boolean, chosen: string | undefined): string {
  if (chosen === undefined) return (isForCpp ? process.env.CXX : process.env.CC) || (isForCpp ? 'c++' : 'cc');
  const pairs = [
    ['clang', 'clang++'],
    ['gcc', 'g++'],
    ['cc', 'c++'],
  ];
  return chosen.replace(
    /(?<=^|[/-])(clang\+\+|clang|g\+\+|gcc|c\+\+|cc)(?=(-[\d.]+)?$)/,
    (name) => pairs.find((pair) => pair.includes(name))?.[Number(isForCpp)] ?? name,
  );
}

/** Returns the executable, which it leaves in `folder`. */
export async function build(
  { inputs, flags, cwd, compiler }: CaptureRequest,
  folder: string,
  hooks: CaptureHooks,
): Promise<string> {
  const launch = {
    cwd,
    signal: hooks.signal,
    advice: 'Install GCC or Clang, or name a compiler with --compiler or the setting hitmap.capture.compiler',
  };
  const isMixed = inputs.some(isCpp) && !inputs.every(isCpp);
  const unfit = flags.find((flag) =>
    /^(-s|-static|-static-pie|-shared|-c|-fsanitize=(address|memory|thread))$/.test(flag),
  );
  if (unfit) throw inputError('usage', `A program cannot be recorded with ${unfit}; remove that flag`);
  async function compile(isForCpp: boolean, args: string[], what: string): Promise<void> {
    const { output, errors, isOk } = await runTool(compilerFor(isForCpp, compiler), args, launch);
    if (output + errors) hooks.onOutput(output + errors);
    if (!isOk) throw failureIn(errors, what, cwd);
  }
  async function instrument(source: string, object: string): Promise<void> {
    const { output } = await runTool(compilerFor(isCpp(source), compiler), ['--version'], launch);
    const own = [...INSTRUMENTING, ...(/clang/.test(output) ? FOR_CLANG : FOR_GCC)];
    await compile(
      isCpp(source),
      [
        '-O2',
        '-pthread',
        ...flags.filter((flag) => !flag.startsWith('-std=') || flag.includes('++') === isCpp(source) || !isMixed),
        ...own,
        '-c',
        source,
        '-o',
        object,
      ],
      `${path.basename(source)} did not compile`,
    );
  }

  const [recorderFile, recorderObject, program] = ['recorder.c', 'recorder.o', path.parse(inputs[0]).name + '.out'].map(
    (name) => path.join(folder, name),
  );
  writeFileSync(recorderFile, recorderSource());
  const objects = inputs.map((_, index) => path.join(folder, `${index}.o`));
  async function instrumentAll(): Promise<void> {
    for (const [index, source] of inputs.entries()) await instrument(source, objects[index]);
  }
  const builds = await Promise.allSettled([
    instrumentAll(),
    compile(
      false,
      ['-Og', '-fPIE', '-w', '-c', recorderFile, '-o', recorderObject],
      'The recorder, which needs Linux and glibc, did not compile',
    ),
  ]);
  for (const each of builds) if (each.status === 'rejected') throw each.reason;
  await compile(
    inputs.some(isCpp),
    [...objects, recorderObject, '-o', program, '-w', ...flags, '-pthread', '-lm', '-ldl'],
    'The program did not link',
  );
  return program;
}

function failureIn(errors: string, what: string, cwd: string): InputError {
  const [, file, line, column, message] =
    /^(.+?):(\d+):(\d+): (?:fatal )?error: (.*)$/m.exec(errors) ?? ([] as (string | undefined)[]);
  if (file !== undefined) {
    const span = { line: Number(line), column: Number(column), endColumn: Number(column) + 1 };
    return inputError('compile', `${what}: ${message ?? ''}`, { file: path.resolve(cwd, file), span });
  }
  const cause =
    /(undefined reference to .*|multiple definition of .*|cannot find .*|error: .*)/.exec(errors)?.[0] ??
    errors.trim().split('\n')[0];
  return inputError('compile', [what, cause.replace(/^error: /, '')].filter(Boolean).join(': '));
}
