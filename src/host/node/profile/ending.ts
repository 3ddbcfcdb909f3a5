// Tells the program's own end from a failure of Valgrind's, and says what a run has left out.
import path from 'node:path';
import { inputError } from '../../../base/problem';
import { listOf } from '../../../base/words';
import { Notice } from '../../../programs/stream/codes';
import type { StreamDecoder } from '../../../programs/stream/decoder';
import { describeEnd } from '../capture/running';
import type { Launch } from './request';
import type { ValgrindRun } from './valgrind-run';

/** The first byte of every AVX-512 instruction. */
const EVEX = 0x62;

const OR_RECORDER = 'For C or C++ sources, --recorder works without Valgrind, but sees less';

const NOTICES: Partial<Record<Notice, string>> = {
  [Notice.Forked]: 'The program started other processes, and these figures leave them out',
  [Notice.Unordered]:
    'A thread slept, or waited for something other than a lock, so the order of the threads may differ from run to run',
};

function complaintIn(log: string): string {
  const lines = log.split('\n').map((line) => line.replace(/^(==|--)\d+(==|--)/, '').trim());
  return (
    lines.find((line) => /^(valgrind|vex|hitmap)\b|out of memory|impossible/i.test(line)) ??
    lines.find(Boolean) ??
    ''
  ).replace(/\.$/, '');
}

function checkValgrind(run: ValgrindRun, { map, isCapped }: StreamDecoder): void {
  if (run.signal === 'SIGILL' && map.unknownOpcode !== undefined) {
    const what =
      map.unknownOpcode === EVEX
        ? 'AVX-512, which Valgrind cannot run'
        : 'an instruction that this Valgrind cannot run';
    const remedy = 'Build it with -march=x86-64-v3 in place of -march=native (for Rust, -C target-cpu=x86-64-v3)';
    throw inputError('valgrind', `The program uses ${what}. ${remedy}. ${OR_RECORDER}`);
  }
  const hasEnded = map.notices.has(Notice.Ended) || map.notices.has(Notice.Replaced);
  if (hasEnded || isCapped || run.signal === 'SIGKILL') return;
  const what =
    map.segments.length === 0
      ? 'Valgrind could not start the program'
      : 'Valgrind itself failed, and the program is not at fault';
  const complaint = complaintIn(run.log);
  throw inputError('valgrind', `${what}${complaint && ` (${complaint})`}. ${OR_RECORDER}`);
}

/** Throws if Valgrind, and not the program, ended the run. */
export function endOfRun(
  run: ValgrindRun,
  decoder: StreamDecoder,
  launch: Launch,
): { warnings: string[]; failure?: string } {
  checkValgrind(run, decoder);
  const { notices } = decoder.map;
  const end = describeEnd(run, decoder.isCapped, launch);
  const isReplaced = notices.has(Notice.Replaced) && !notices.has(Notice.Ended);
  const unknownCalls = new Set(
    Array.from(run.log.matchAll(/unhandled amd64-linux syscall: (\d+)/g), ([, number]) => number),
  );
  const warnings = [
    end.warning,
    isReplaced &&
      `${path.basename(launch.inputs[0])} replaced itself with another program, and these figures stop there. Profile that program instead`,
    unknownCalls.size > 0 &&
      `This Valgrind does not know system call ${listOf([...unknownCalls])}, and told the program that Linux lacks it`,
    ...Array.from(notices, (notice) => NOTICES[notice]),
  ];
  return {
    warnings: warnings.filter((text) => typeof text === 'string'),
    failure: end.isFailure ? end.warning : undefined,
  };
}
