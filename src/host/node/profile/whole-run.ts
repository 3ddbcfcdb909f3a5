// One whole run of a program, live or replayed, from its stream to its report.
import path from 'node:path';
import { LIMITS } from '../../../base/limits';
import { InputError } from '../../../base/problem';
import { counted, quoted } from '../../../base/words';
import { type Change, configWith } from '../../../config/changes';
import type { ConfigNode } from '../../../config/syntax/tree';
import type { Machine } from '../../../engine/machine';
import type { StreamDecoder } from '../../../programs/stream/decoder';
import { withoutIdleCores } from '../../../report/build/profile-report';
import type { Report } from '../../../report/report';
import { type ProfileOptions, ProfileRun } from '../../../run/program/profile-run';
import { NO_LINES } from '../capture/running';
import { ringOnAnotherThread } from '../workers/engine-ring';
import { endOfRun } from './ending';
import { keptFacts, RecordingKeeper, replay, type RunFacts } from './kept-recording';
import { openObject, sourceLinesOf } from './objects';
import type { Program } from './program';
import type { ProfileRequest, ProgramHooks } from './request';
import { planThreads } from './threading';
import { runUnderValgrind } from './valgrind-run';
import type { ValgrindTool } from './valgrind-tool';

export type RunRequest = Omit<ProfileRequest, 'findings'> & Pick<ProfileOptions, 'keepsEveryFetch' | 'onSimulated'>;

export interface WholeRun {
  report: Report;
  machine: Machine;
  changes: Change[];
  decoder: StreamDecoder;
  /** Those of the report's that hold on any config. */
  facts: RunFacts;
}

/** None if the config has enough cores, or can have no more, as under Cachegrind's rules. */
export function changesFor(tree: ConfigNode, cores: number): Change[] {
  const changes = [{ path: ['cores'], value: Math.min(cores, LIMITS.cores) }];
  if (changes[0].value <= configWith(tree, []).machine.coreIds.length) return [];
  try {
    configWith(tree, changes);
    return changes;
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

function adviceOnCores(tree: RunRequest['tree'], threads: number, cores: number): string {
  const canHaveMore = changesFor(tree, threads).length > 0 && cores < LIMITS.cores;
  return canHaveMore ? `. Set "cores: ${Math.min(threads, LIMITS.cores)}" for more` : '';
}

/** What the figures leave out or rest on, under this request. */
function caveatsOf(
  { only, tree }: RunRequest,
  { map, threads }: StreamDecoder,
  report: Report,
  cores: number,
): string[] {
  const countedNothing = report.trace.records === 0;
  const caveats = [
    threads > cores &&
      `The program ran ${counted(threads, 'thread')} at once, and they shared ${counted(cores, 'core')}${adviceOnCores(tree, threads, cores)}`,
    configWith(tree, []).warmup > 0 &&
      "The config's warmup has no effect on a profile. To leave out a program's start, count only in a function, or between marks",
    countedNothing &&
      typeof only === 'object' &&
      `Nothing was counted, since no function called ${quoted(only.function)} ran`,
    countedNothing &&
      only === 'marks' &&
      'Nothing was counted, since the program reached no CALLGRIND_START_INSTRUMENTATION or CALLGRIND_TOGGLE_COLLECT',
    map.hasUnusedMarks && !only && 'The program has marks, and all of it was counted. --marks counts only between them',
    !countedNothing && !map.objects.some((each) => each?.object.mayHaveOwnCode && each.object.hasLines) && NO_LINES,
  ];
  return caveats.filter((text) => typeof text === 'string');
}

async function simulateRun(
  request: RunRequest,
  cores: number,
  sources: Map<string, string[]>,
  feed: (run: ProfileRun, machine: Machine) => Promise<Omit<RunFacts, 'threads'>>,
): Promise<WholeRun> {
  const { tree, only, inputs } = request;
  const config = configWith(tree, changesFor(tree, cores));
  function linesOf(file: string): string[] {
    const lines = sources.get(file) ?? sourceLinesOf(file);
    sources.set(file, lines);
    return lines;
  }
  const run = new ProfileRun(config, {
    ...request,
    files: { open: openObject, linesOf },
    mostRecords: request.maxRecords ?? Infinity,
    startThread: ringOnAnotherThread,
  });
  const { decoder } = run;
  const [end, report] = await feed(run, config.machine)
    .then(async (facts) => [facts, await run.finish()] as const)
    .finally(() => run.close());
  const { threads } = decoder;
  const usedCores = Math.min(threads, config.machine.coreIds.length);
  const changes = changesFor(tree, usedCores);
  const { machine } = configWith(tree, changes);
  const restriction = only === 'marks' ? 'between marks' : only && `in ${only.function}`;
  const warnings = [...end.warnings, ...caveatsOf(request, decoder, report, usedCores), ...report.warnings];
  const profile = { program: path.basename(inputs[0]), recordedBy: 'valgrind' as const, threads, counted: restriction };
  return {
    report: { ...withoutIdleCores(report, config.machine, machine), profile, warnings },
    machine,
    changes,
    decoder,
    facts: { ...end, threads },
  };
}

export async function recordRun(
  request: RunRequest,
  { tool, program, folder }: { tool: ValgrindTool; program: Program; folder: string },
  hooks: ProgramHooks,
): Promise<WholeRun & { canReplay: boolean }> {
  const { cores, env, notes } = planThreads(
    program.object,
    request,
    configWith(request.tree, []).machine.coreIds.length,
  );
  const keeper = request.keepIn === undefined ? undefined : new RecordingKeeper(request.keepIn);
  const sources = new Map<string, string[]>();
  try {
    const run = await simulateRun(request, cores, sources, async (running, { caches }) => {
      const lineSize = Math.min(...caches.map(({ line }) => line));
      const recording = { tool, command: program.command, env, lineSize, folder, onBytes: keeper?.add.bind(keeper) };
      const { warnings, failure } = endOfRun(
        await runUnderValgrind(recording, running, request, hooks),
        running.decoder,
        request,
      );
      return { warnings: [...warnings, ...program.notes, ...notes], failure };
    });
    return { ...run, canReplay: keeper?.finish(run.facts, run.decoder, sources) ?? false };
  } finally {
    keeper?.close();
  }
}

export async function replayRun(request: RunRequest, hooks: ProgramHooks): Promise<WholeRun & { canReplay: boolean }> {
  const folder = request.keepIn ?? '';
  const { threads, sources, warnings, failure } = keptFacts(folder);
  const feed = (run: ProfileRun) => replay(folder, run, hooks).then(() => ({ warnings, failure }));
  return { ...(await simulateRun(request, threads, new Map(sources), feed)), canReplay: true };
}
