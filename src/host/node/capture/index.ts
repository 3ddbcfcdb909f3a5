import { existsSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { inputError } from '../../../base/problem';
import { isSource } from '../../../programs/capture/source-files';
import { isElf } from '../../../riscv/elf';
import { fileError } from '../file-errors';
import { readStart } from '../file-start';
import { isSameFile } from '../output-file';
import { build } from './build';
import type { Capture, CaptureHooks, CaptureRequest } from './request';
import { symbolsOf } from './toolchain';
import { captureWithRecorder } from './with-recorder';
import { captureWithValgrind } from './with-valgrind';

function isExecutable(file: string): boolean {
  try {
    return isElf(readStart(file, 4));
  } catch (error) {
    throw fileError(error, file);
  }
}

/** Builds a program if it is given as source, runs it, and writes its trace. This runs the user's code. */
export async function capture(given: CaptureRequest, hooks: CaptureHooks): Promise<Capture> {
  if (process.platform !== 'linux')
    throw inputError('capture', 'Recording a program needs Linux. On Windows, use WSL; on macOS, a container');
  // A whole path cannot be taken for an option.
  const request = { ...given, inputs: given.inputs.map((input) => path.resolve(input)) };
  const { inputs, output } = request;
  const isBuilt = given.inputs.map(isExecutable).at(0) === true && inputs.length === 1;
  const stranger = isBuilt ? undefined : given.inputs.find((input) => !isSource(input));
  if (stranger !== undefined)
    throw inputError('usage', 'Expected C or C++ source files, or one Linux executable', { file: stranger });
  const isProgram = statSync(output, { throwIfNoEntry: false })?.isFile() === true && isExecutable(output);
  if (
    isProgram ||
    isSource(output) ||
    /\.(h|hh|hpp|hxx)$/i.test(output) ||
    inputs.some((input) => isSameFile(input, output))
  )
    throw inputError('usage', 'The trace would overwrite a program or its source; choose another file', {
      file: output,
    });

  if (!existsSync(path.dirname(output)))
    throw inputError('file', 'There is no such folder', { file: path.dirname(output) });

  const folder = mkdtempSync(path.join(os.tmpdir(), 'hitmap-'));
  const clean = () => rmSync(folder, { recursive: true, force: true });
  process.on('exit', clean);
  try {
    if (!isBuilt) hooks.onStage('Compiling');
    const program = isBuilt ? inputs[0] : await build(request, folder, hooks);
    const { globals, hasRecorder, hasSanitizer } = await symbolsOf(program, hooks.signal);
    if (hasSanitizer && !hasRecorder)
      throw inputError(
        'usage',
        "This has ThreadSanitizer's own library; link it with the recorder in its place, and without -fsanitize=thread",
        { file: program },
      );
    hooks.onStage(hasRecorder || !isBuilt ? 'Running' : 'Running under Valgrind');
    return await (hasRecorder || !isBuilt ? captureWithRecorder : captureWithValgrind)(
      program,
      globals,
      folder,
      request,
      hooks,
    );
  } finally {
    process.off('exit', clean);
    clean();
  }
}
