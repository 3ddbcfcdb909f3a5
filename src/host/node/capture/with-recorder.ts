import { closeSync, existsSync, openSync, readSync } from 'node:fs';
import path from 'node:path';
import type { Region } from '../../../base/address';
import { inputError } from '../../../base/problem';
import { BlockRegions, siteNames } from '../../../programs/capture/block-names';
import { Interleaver } from '../../../programs/capture/interleaver';
import { ENTRY_BYTES, type LogListener, LogReader } from '../../../programs/capture/recorder-log';
import { sourceLinesOf, Survey } from '../../../programs/capture/survey';
import type { BatchFiller } from '../../../trace/decode/decoding';
import type { ProgramHooks } from '../profile/request';
import type { Capture, CaptureRequest } from './request';
import { describeEnd, NO_LINES, runProgram } from './running';
import { framesOf, sourceReader } from './toolchain';
import { writeTrace } from './trace-output';
import { pause } from '../pause';

const ENTRIES_AT_ONCE = 65_536;
const UNSEEN_WAIT =
  'A thread waited in a way that the recorder does not follow, such as OpenMP, a future or a pipe, so the order of the threads may differ from run to run';

const BLIND_SPOTS =
  'These figures are from the compiled-in recorder, and may be far too low. It cannot see local arrays, ' +
  'constants, vector code, instruction fetches, or what libraries do, and it changes the code that it measures';

const NOTHING_SEEN = 'The compiler reported no access. Make a local array static, so that the recorder sees it';

async function readLog(file: string, listener: LogListener, signal: AbortSignal): Promise<LogReader> {
  const [reader, words, descriptor] = [
    new LogReader(listener),
    new Uint32Array((ENTRIES_AT_ONCE * ENTRY_BYTES) / 4),
    openSync(file, 'r'),
  ];
  try {
    for (let length; (length = readSync(descriptor, words, 0, words.byteLength, null)) > 0;) {
      reader.push(words.subarray(0, length / 4));
      await pause();
      signal.throwIfAborted();
    }
    return reader;
  } finally {
    closeSync(descriptor);
  }
}

export async function captureWithRecorder(
  program: string,
  globals: Region[],
  folder: string,
  request: CaptureRequest,
  hooks: ProgramHooks,
): Promise<Capture> {
  const log = path.join(folder, 'log');
  const env = { HITMAP_LOG: log, HITMAP_RECORDS: String(request.maxRecords) };
  const run = await runProgram(
    { command: program, args: request.args, env, advice: 'TMPDIR must be a folder from which programs may run' },
    request,
    hooks,
  );
  if (!existsSync(log)) {
    const cause =
      run.status === 0
        ? 'Compile its files with -fsanitize=thread'
        : (describeEnd(run, false, request).warning ?? '').replace(/\. .*/, '');
    throw inputError('capture', `Nothing was recorded. ${cause}`);
  }

  hooks.onStage('Naming lines and data');
  const [survey, sites] = [new Survey(globals), new Map<string, number[]>()];
  let hasThreads = false;
  const { stop, hasUnseenWait } = await readLog(
    log,
    {
      access: (_operation, address, _size, code) => survey.note(code, address),
      switchTo: (thread) => void (hasThreads ||= thread > 0),
      block: (_start, _size, calls) => sites.set(calls.join(), calls),
      threadEnds: () => undefined,
      stack: () => undefined,
    },
    hooks.signal,
  );
  if (stop === 'disk')
    throw inputError('file', 'The disk filled up while the program was being recorded', { file: path.dirname(folder) });
  const frames = await framesOf(
    program,
    new Set([...survey.instructions, ...[...sites.values()].flat()]),
    hooks.signal,
  );
  const textOf = sourceReader();
  const named = siteNames([...sites.values()], frames, textOf);
  const names = new Map([...sites.keys()].map((key, index) => [key, named[index]]));
  const sources = sourceLinesOf(survey.instructions, frames, { textOf, foldsHeaders: true });
  const lack = survey.instructions.size === 0 ? NOTHING_SEEN : sources.length === 0 ? NO_LINES : undefined;
  const { warning, isFailure } = describeEnd(run, stop === 'cap', request);
  const header = {
    origin: `Recorded by hitmap capture from ${request.inputs.map((input) => path.basename(input)).join(', ')}`,
    warnings: [...request.notes, BLIND_SPOTS, warning ?? lack, hasUnseenWait ? UNSEEN_WAIT : undefined].filter(
      (text) => text !== undefined,
    ),
    sources,
    regions: survey.usedGlobals,
    namesCores: hasThreads,
  };
  let cores = 1;
  await writeTrace(request.output, header, async (filler) => {
    const interleaver = interleaverInto(filler);
    await readLog(log, listenerFor(interleaver, filler, names), hooks.signal);
    interleaver.finish();
    ({ cores } = interleaver);
  });
  return {
    cores,
    recordedBy: 'recorder',
    warnings: header.warnings,
    failure: isFailure ? warning : undefined,
  };
}

function interleaverInto(filler: BatchFiller): Interleaver {
  const { batch } = filler;
  return new Interleaver((operation, core, address, size, code) => {
    const index = filler.add(operation, core, (address / 2 ** 32) | 0, address | 0, size, 0);
    batch.instructionLows[index] = code;
  });
}

function listenerFor(
  interleaver: Interleaver,
  filler: BatchFiller,
  names: Map<string, string | undefined>,
): LogListener {
  const blocks = new BlockRegions();
  const declare = (region: Region | undefined) =>
    region && filler.addDirective({ type: 'region', region, index: filler.batch.count, line: 0 });
  return {
    access: (operation, address, size, code) => interleaver.access(operation, address, size, code),
    switchTo: (thread, clock) => interleaver.switchTo(thread, clock),
    threadEnds: () => interleaver.threadEnds(),
    stack(start, end) {
      const name = interleaver.thread === 0 ? 'stack' : `stack-${interleaver.thread}`;
      interleaver.inTurn(() => declare({ name, start: BigInt(start), end: BigInt(end) }));
    },
    block: (start, size, calls) =>
      interleaver.inTurn(() => declare(blocks.regionFor(names.get(calls.join()) ?? 'heap', start, size))),
  };
}
