import path from 'node:path';
import type { Region } from '../../../base/address';
import { inputError } from '../../../base/problem';
import type { TextOf } from '../../../programs/capture/block-names';
import { type Frames, framesIn, globalsIn } from '../../../programs/capture/symbols';
import { shownSource } from '../../../trace/records';
import { sourceLinesOf } from '../profile/objects';
import { RECORDER_SYMBOL } from './recorder-build';
import { runTool } from './processes';

const advice = 'Install binutils';

export async function symbolsOf(
  program: string,
  signal: AbortSignal,
): Promise<{ globals: Region[]; hasRecorder: boolean }> {
  const { output } = await runTool('nm', ['--print-size', '--demangle', program], { signal, advice });
  return {
    globals: globalsIn(output),
    hasRecorder: output.includes(` ${RECORDER_SYMBOL}\n`),
  };
}

export async function framesOf(program: string, addresses: Iterable<number>, signal: AbortSignal): Promise<Frames> {
  const input = [...addresses].map((address) => `0x${address.toString(16)}\n`).join('');
  const { output, errors, isOk } = await runTool(
    'addr2line',
    ['--addresses', '--functions', '--inlines', '--demangle', '--exe', program],
    { signal, advice, input },
  );
  if (!isOk)
    throw inputError('tool', `addr2line could not read it: ${errors.trim().split('\n')[0]}`, { file: program });
  const frames = framesIn(output);
  for (const frame of [...frames.values()].flat()) frame.file = path.normalize(frame.file);
  return frames;
}

export function sourceReader(): TextOf {
  const files = new Map<string, string[]>();
  return ({ file, line }) => {
    if (!files.has(file)) files.set(file, sourceLinesOf(file));
    return shownSource(files.get(file)?.at(line - 1) ?? '');
  };
}
