import { realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import type { Region } from '../../../base/address';
import { decodeText } from '../../../base/encoding';
import { inputError } from '../../../base/problem';
import { sourceLinesOf, Survey } from '../../../programs/capture/survey';
import { TraceReader } from '../../../trace/decode/reader';
import { Operation, type RecordBatch } from '../../../trace/records';
import { readStart } from '../file-start';
import { fileTrace } from '../trace-files';
import type { ProgramHooks } from '../profile/request';
import type { Capture, CaptureRequest } from './request';
import { describeEnd, NO_LINES, runProgram } from './running';
import { framesOf, sourceReader } from './toolchain';
import { writeTrace } from './trace-output';

/** No line of Lackey's is longer. */
const BYTES_PER_RECORD = 20;
const BANNER_BYTES = 256 * 1024;
const WATCH_INTERVAL_MS = 100;
const STACK_BYTES = 16n * 1024n * 1024n;

const LIMITATIONS =
  "These figures are from Valgrind's Lackey. It puts all threads on one core, names no heap block, and gives no line to what libraries do";

const sizeOf = (file: string) => statSync(file, { throwIfNoEntry: false })?.size ?? 0;
const addressAt = ({ highs, lows }: RecordBatch, index: number) => (highs[index] >>> 0) * 2 ** 32 + (lows[index] >>> 0);

/** Up to `most` records, of which the last may have been cut short by a kill. Returns whether there were more. */
async function readLog(
  file: string,
  most: number,
  signal: AbortSignal,
  onBatch: (batch: RecordBatch) => void,
): Promise<boolean> {
  let left = most;
  const reader = new TraceReader({
    ...{ file, format: 'lackey', onBadLine: () => undefined },
    onBatch(batch) {
      const { count } = batch;
      batch.count = Math.max(0, Math.min(count, left));
      left -= count;
      onBatch(batch);
    },
  });
  for await (const { bytes } of fileTrace(file).chunks()) {
    signal.throwIfAborted();
    reader.push(bytes);
    if (left < 0) return true;
  }
  reader.finish();
  return left < 0;
}

/** Valgrind says where it has put each object's code. */
function biasOf(program: string, log: string): number {
  const banner = decodeText(readStart(log, BANNER_BYTES));
  const at = banner.indexOf(`Reading syms from ${realpathSync(program)}\n`);
  const [, linked = '0', loaded = '0'] =
    (at >= 0 && /svma (0x[0-9a-f]+), avma (0x[0-9a-f]+)/.exec(banner.slice(at))) || [];
  return Number(loaded) - Number(linked);
}

export async function captureWithLackey(
  program: string,
  symbols: Region[],
  folder: string,
  request: CaptureRequest,
  hooks: ProgramHooks,
): Promise<Capture> {
  const { maxRecords, foldsHeaders } = request;
  const log = path.join(folder, 'log');
  const options = [
    '--tool=lackey',
    '--trace-mem=yes',
    '--basic-counts=no',
    '-v',
    '-v',
    '--vgdb=no',
    '--child-silent-after-fork=yes',
    `--log-file=${log.replaceAll('%', '%%')}`,
  ];
  const enough = new AbortController();
  const watch = setInterval(
    () => sizeOf(log) > BANNER_BYTES + BYTES_PER_RECORD * maxRecords && enough.abort(),
    WATCH_INTERVAL_MS,
  );
  const command = {
    command: 'valgrind',
    args: [...options, program, ...request.args],
    advice: 'Install Valgrind, or name the source files',
    enough: enough.signal,
  };
  const run = await runProgram(command, request, hooks).finally(() => clearInterval(watch));
  if (sizeOf(log) === 0) throw inputError('capture', 'Valgrind could not run this', { file: program });

  hooks.onStage('Naming lines and data');
  const bias = biasOf(program, log);
  const globals = symbols.map(({ name, start, end }) => ({
    name,
    start: start + BigInt(bias),
    end: end + BigInt(bias),
  }));
  const imageEnd =
    bias + Math.max(statSync(program).size, Number(symbols.at(-1)?.end ?? 0), bias === 0 ? 0x400_0000 : 0);
  const survey = new Survey(globals);
  let [code, firstWrite] = [0, 0];
  const isCapped = await readLog(log, maxRecords, hooks.signal, (batch) => {
    for (let index = 0; index < batch.count; index++) {
      const address = addressAt(batch, index);
      if (batch.operations[index] === Operation.Fetch)
        code = address >= bias && address < imageEnd ? address - bias : 0;
      else if (batch.operations[index] === Operation.Write) firstWrite ||= address;
      survey.note(code, address);
    }
  });
  const sources = sourceLinesOf(survey.instructions, await framesOf(program, survey.instructions, hooks.signal), {
    textOf: sourceReader(),
    foldsHeaders,
    bias,
  });
  // A program's first write is to its stack.
  const top = (BigInt(firstWrite) | 0xfffn) + 1n;
  const { warning, isFailure } = describeEnd(run, isCapped, request);
  const header = {
    origin: `Recorded by hitmap capture from ${path.basename(program)}, under Valgrind's Lackey`,
    warnings: [
      ...request.notes,
      LIMITATIONS,
      ...(warning ? [warning] : []),
      ...(sources.length === 0 && !warning ? [NO_LINES] : []),
    ],
    sources,
    regions: [
      ...survey.usedGlobals,
      ...(top > STACK_BYTES ? [{ name: 'stack', start: top - STACK_BYTES, end: top }] : []),
    ],
    namesCores: false,
  };
  await writeTrace(request.output, header, async (filler) => {
    await readLog(log, maxRecords, hooks.signal, ({ count, operations, highs, lows, sizes }) => {
      for (let index = 0; index < count; index++)
        filler.add(operations[index], 0, highs[index], lows[index], sizes[index], 0);
    });
  });
  return {
    cores: 1,
    recordedBy: 'lackey',
    warnings: header.warnings,
    failure: isFailure ? warning : undefined,
  };
}
