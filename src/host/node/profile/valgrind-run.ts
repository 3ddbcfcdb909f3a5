// Runs a program under Hitmap's Valgrind tool, and reads the tool's pipe into the decoder.
import { closeSync, constants, existsSync, openSync, readFileSync, readSync } from 'node:fs';
import path from 'node:path';
import { formatCount } from '../../../base/words';
import type { ProfileRun } from '../../../run/program/profile-run';
import { type Run, runProgram } from '../capture/running';
import { readStart } from '../file-start';
import { pause } from '../pause';
import type { Launch, ProgramHooks } from './request';
import type { ValgrindTool } from './valgrind-tool';

const BUSY_MS = 20;
const PROGRESS_MS = 200;
/** The tool takes about this long to fill half of the pipe. */
const SHORT_WAIT_MS = 0.25;
/** After so many short waits, the program is itself waiting for something. */
const SHORT_WAITS = 20;
const LOG_BYTES = 64 * 1024;
/** Valgrind gives the first thread no more than this unless it is told to. */
const USUAL_STACK = 16 * 1024 * 1024;
const LARGEST_STACK = 4096 * 1024 * 1024;

export interface ValgrindRun extends Run {
  /** What Valgrind itself had to say. */
  log: string;
}

export interface Recording {
  tool: ValgrindTool;
  command: string;
  env: Record<string, string>;
  /** The shortest line of any cache. */
  lineSize: number;
  folder: string;
  /** Sees all the bytes of the stream. */
  onBytes?: (bytes: Uint8Array) => void;
}

function stackOptions(): string[] {
  const limits = existsSync('/proc/self/limits') ? readFileSync('/proc/self/limits', 'utf8') : '';
  const limit = /^Max stack size\s+(\w+)/m.exec(limits)?.[1];
  const bytes = limit === 'unlimited' ? LARGEST_STACK : Math.min(LARGEST_STACK, Number(limit));
  return bytes > USUAL_STACK ? [`--main-stacksize=${bytes}`] : [];
}

function readSome(pipe: number | undefined, room: Uint8Array): number {
  try {
    return pipe === undefined ? 0 : readSync(pipe, room, 0, room.length, null);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EAGAIN') return 0;
    throw error;
  }
}

/** Reads until `hasEnded` and there is no more, or until the decoder has had enough. */
export async function readStream(
  descriptorOf: () => number | undefined,
  profileRun: ProfileRun,
  hooks: ProgramHooks,
  { hasEnded, stage, onBytes }: { hasEnded: () => boolean; stage: string } & Pick<Recording, 'onBytes'>,
): Promise<void> {
  const { decoder } = profileRun;
  const sleeper = new Int32Array(new SharedArrayBuffer(4));
  let [pausedAt, shownAt, waits] = [performance.now(), performance.now(), 0];
  while (!decoder.isCapped) {
    const { room } = decoder;
    const length = readSome(descriptorOf(), room);
    if (length === 0 && hasEnded()) return;
    waits = length === 0 ? waits + 1 : 0;
    if (length > 0) {
      onBytes?.(room.subarray(0, length));
      await profileRun.take(length);
    } else if (waits <= SHORT_WAITS) Atomics.wait(sleeper, 0, 0, SHORT_WAIT_MS);
    if (waits <= SHORT_WAITS && performance.now() - pausedAt < BUSY_MS) continue;

    await (waits > SHORT_WAITS ? new Promise((resume) => setTimeout(resume, 1)) : pause());
    hooks.signal.throwIfAborted();
    pausedAt = performance.now();
    if (pausedAt - shownAt < PROGRESS_MS) continue;
    shownAt = pausedAt;
    hooks.onStage(
      decoder.records < 1e6 ? stage : `${stage}: ${formatCount(Math.floor(decoder.records / 1e6))} million accesses`,
    );
  }
}

export async function runUnderValgrind(
  { tool, command, env, lineSize, folder, onBytes }: Recording,
  profileRun: ProfileRun,
  launch: Launch,
  hooks: ProgramHooks,
): Promise<ValgrindRun> {
  const [pipeFile, log] = ['stream', 'valgrind.log'].map((name) => path.join(folder, name));
  const options = [
    ...[
      tool.option,
      '--command-line-only=yes',
      '--quiet',
      '--vgdb=no',
      '--fair-sched=try',
      '--child-silent-after-fork=yes',
      ...stackOptions(),
    ],
    ...[`--log-file=${log.replaceAll('%', '%%')}`, `--pipe=${pipeFile}`, `--line=${lineSize}`],
  ];
  const enough = new AbortController();
  // The tool makes a named pipe. Those of Node.js are sockets, which are slower, and need its event loop.
  let pipe: number | undefined;
  const opened = () =>
    (pipe ??= existsSync(pipeFile) ? openSync(pipeFile, constants.O_RDONLY | constants.O_NONBLOCK) : undefined);
  hooks.onStage('Running');
  let hasEnded = false;
  const running = runProgram(
    {
      command: tool.valgrind,
      args: [...options, command, ...launch.args],
      env,
      advice: 'Install Valgrind',
      enough: enough.signal,
    },
    launch,
    hooks,
  ).finally(() => (hasEnded = true));
  const reading = readStream(opened, profileRun, hooks, {
    hasEnded: () => hasEnded,
    stage: 'Running',
    onBytes,
  }).finally(() => enough.abort());
  const [run, read] = await Promise.allSettled([running, reading]);
  if (pipe !== undefined) closeSync(pipe);
  if (read.status === 'rejected') throw read.reason;
  if (run.status === 'rejected') throw run.reason;
  return { ...run.value, log: existsSync(log) ? Buffer.from(readStart(log, LOG_BYTES)).toString() : '' };
}
