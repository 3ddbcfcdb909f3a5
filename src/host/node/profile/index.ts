// Profiles a whole run of a program. This runs the user's code.
import path from 'node:path';
import { inputError } from '../../../base/problem';
import { configWith, treeWith } from '../../../config/changes';
import { findingsOf } from '../../../explore/findings';
import { jobsOn } from '../../../explore/jobs';
import { checkProfilable } from '../../../run/program/profile-run';
import { simulate } from '../../../run/simulate';
import type { RecordSource } from '../../../trace/source';
import { CostlyParts } from '../../../trace/store/costly-parts';
import { captureWithoutTool } from '../capture';
import { CAPTURE_DEFAULTS } from '../capture/request';
import { describeEnd, runProgram } from '../capture/running';
import { fileRecords } from '../file-records';
import { chooseRecorder } from './choose-recorder';
import { buildProgram, checkInputs, executableOf, inScratchFolder, withWholePaths } from './program';
import type { Launch, Profile, ProfileRequest, ProgramHooks } from './request';
import { declaring, describeParts, storedRecords, writeBatches } from './stored-run';
import { planThreads } from './threading';
import { changesFor, recordRun, replayRun, type RunRequest } from './whole-run';

const STORED_RECORDS = 2_000_000;
const NO_REPEATS = 'This trace leaves out most of the fetches that hit';

export interface ProfileUses {
  /** Hears of the report before remedies are tried. */
  onReport?: (profile: Profile) => Promise<void>;
  /** `records` are the stored parts of the run. They last only until this returns. */
  withStored?: (records: RecordSource, profile: Profile) => Promise<void>;
}

type Recorded = Omit<Profile, 'findings'> & { records?: RecordSource };

async function withTool(
  request: ProfileRequest,
  isStoring: boolean,
  run: (request: RunRequest) => ReturnType<typeof recordRun>,
): Promise<Recorded> {
  const store = isStoring ? new CostlyParts(STORED_RECORDS) : undefined;
  const { report, machine, changes, decoder, facts, canReplay } = await run({
    ...request,
    keepsEveryFetch: false,
    onSimulated: store?.offer.bind(store),
  });
  const recorded = { report, machine, changes, failure: facts.failure, canReplay };
  if (!store || !report.profile) return recorded;
  const stored = store.finish();
  report.profile.stored = { ...stored, parts: stored.parts.length };
  const warnings = [
    ...(stored.isWhole ? [] : [describeParts(stored)]),
    ...(decoder.records < report.trace.records ? [NO_REPEATS] : []),
  ];
  const records = storedRecords(stored, declaring(decoder.newSources.values(), warnings));
  if (request.traceFile !== undefined) {
    const header = {
      origin: `Recorded by hitmap profile from ${report.profile.program}`,
      namesCores: decoder.threads > 1,
    };
    await writeBatches(request.traceFile, header, (onBatch) => records({}, { onBatch }));
  }
  return { ...recorded, records };
}

async function withoutTool(
  request: ProfileRequest,
  { isBuilt, notes }: { isBuilt: boolean; notes: string[] },
  folder: string,
  hooks: ProgramHooks,
): Promise<Recorded> {
  const {
    tree,
    only,
    traceFile: output = path.join(folder, 'trace'),
    maxRecords = CAPTURE_DEFAULTS.maxRecords,
  } = request;
  if (only) throw inputError('usage', ["Only Hitmap's Valgrind tool can restrict counting", ...notes].join('. '));
  const capturing = { ...withWholePaths(request), output, maxRecords, notes, foldsHeaders: request.view !== 'raw' };
  const { cores, failure, recordedBy } = await captureWithoutTool(capturing, isBuilt, folder, hooks);
  const changes = changesFor(tree, cores);
  const [config, program] = [configWith(tree, changes), path.basename(request.inputs[0])];
  const records = fileRecords(output, program);
  hooks.onStage('Simulating');
  const { report, trace } = await simulate(config, records, { onProgress: () => hooks.signal.throwIfAborted() });
  const profile = {
    program,
    recordedBy,
    threads: cores,
    stored: { isWhole: true, parts: 1, shareOfRecords: 1, shareOfMisses: 1 },
  };
  const warnings = trace.warnings.map(({ message }) => message);
  return {
    report: { ...report, profile, warnings },
    machine: config.machine,
    changes,
    failure,
    records,
    canReplay: false,
  };
}

async function record(
  request: ProfileRequest,
  isStoring: boolean,
  folder: string,
  hooks: ProgramHooks,
): Promise<Recorded> {
  if (request.replays) return withTool(request, isStoring, (run) => replayRun(run, hooks));
  const recorder = await chooseRecorder(request, folder, request.keepIn ?? folder, hooks);
  if (!('tool' in recorder)) return withoutTool(request, recorder, folder, hooks);
  return withTool(request, isStoring, (run) => recordRun(run, { ...recorder, folder }, hooks));
}

export function profile(
  request: ProfileRequest,
  hooks: ProgramHooks,
  { onReport, withStored }: ProfileUses = {},
): Promise<Profile> {
  return inScratchFolder(async (folder) => {
    checkProfilable(configWith(request.tree, []), request.only);
    const isStoring = request.findings !== 'none' || request.traceFile !== undefined || withStored !== undefined;
    const { records, ...recorded } = await record(request, isStoring, folder, hooks);
    const result: Profile = recorded;
    await onReport?.(result);
    if (records && request.findings !== 'none') {
      hooks.onStage('Trying remedies');
      const tree = treeWith(request.tree, [...result.changes, { path: ['warmup'], value: 0 }]);
      const cancellable: RecordSource = (settings, { onBatch }) =>
        records(settings, { onBatch, onProgress: () => hooks.signal.throwIfAborted() });
      result.findings = await findingsOf(tree, configWith(tree, []), result.report, jobsOn(cancellable), {
        hardware: request.findings === 'code and hardware',
      });
    }
    if (records) await withStored?.(records, result);
    return result;
  });
}

/** The seconds that one run of the program takes without Hitmap. */
export function timeNatively(launch: Launch, hooks: ProgramHooks): Promise<number> {
  return inScratchFolder(async (folder) => {
    const { command, object } = checkInputs(launch) ? executableOf(launch) : await buildProgram(launch, folder, hooks);
    const { env } = planThreads(object, launch, 1);
    hooks.onStage('Timing the program');
    const started = performance.now();
    const run = await runProgram(
      { command, args: launch.args, env, advice: 'TMPDIR must be a folder from which programs may run' },
      launch,
      hooks,
    );
    const { warning = '', isFailure } = describeEnd(run, false, launch);
    if (isFailure) throw inputError('program', warning.replace(/\. .*/, ''));
    return (performance.now() - started) / 1000;
  });
}
