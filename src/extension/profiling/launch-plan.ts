// How a program is built and started: its options, then its launch configuration, then the settings.
import { createHash } from 'node:crypto';
import path from 'node:path';
import * as vscode from 'vscode';
import type { Launch, ProfileRequest } from '../../host/node/profile/request';
import type { EntryLaunch } from '../../language/launch-entry';
import { isSource } from '../../programs/capture/source-files';
import { isOn } from '../settings';
import { launchOfEntry } from './launch-entries';
import type { ProgramChoice } from './program-options';

export interface LaunchPlan {
  launch: Launch & Pick<ProfileRequest, 'only'>;
  /** Of an executable. Hitmap builds sources itself. */
  buildTask?: string;
}

/** The longest that a timer can wait. */
const MOST_SECONDS = 2 ** 31 / 1000 - 1;

const settingsOf = (file: string) => vscode.workspace.getConfiguration('hitmap.capture', vscode.Uri.file(file));

/** A setting may hold anything. A lone string is taken for one item. */
export const wordsOfSetting = (file: string, name: string): string[] =>
  [settingsOf(file).get<unknown>(name, [])].flat().map(String);

export function inputsOf(file: string): string[] {
  const others = isSource(file) ? wordsOfSetting(file, 'sources') : [];
  return [...new Set([file, ...others.map((other) => path.resolve(path.dirname(file), other))])];
}

export function findingsWanted(file: string): ProfileRequest['findings'] {
  if (!isOn('findings', vscode.Uri.file(file))) return 'none';
  return isOn('capture.hardwareRemedies', vscode.Uri.file(file)) ? 'code and hardware' : 'code';
}

/** An environment may hold secrets, so only its digest is saved. */
export const digestOf = ({ args, input, env, programCwd, maxRecords, timeLimit }: Launch): string =>
  createHash('sha256')
    .update(JSON.stringify([args, input, env, programCwd, maxRecords, timeLimit]))
    .digest('hex');

/** `known` is the entry, if it has just been read. To read it again might ask its questions again. */
export async function planOf({ file, options }: ProgramChoice, known?: EntryLaunch): Promise<LaunchPlan> {
  const entry = known ?? (options.entry && (await launchOfEntry(options.entry)));
  const cwd = path.dirname(file);
  const programCwd = options.cwd ?? entry?.cwd ?? cwd;
  const input = options.input ?? entry?.input;
  function limit(name: string, most: number): number | undefined {
    const value = Number(settingsOf(file).get(name));
    return value > 0 ? Math.min(value, most) : undefined;
  }
  const maxRecords = limit('maxRecords', Number.MAX_SAFE_INTEGER);
  const flags = wordsOfSetting(file, 'flags');
  return {
    buildTask: isSource(file) ? undefined : (options.buildTask ?? entry?.buildTask),
    launch: {
      inputs: inputsOf(entry?.program ?? file),
      compiler: wordsOfSetting(file, 'compiler').at(0)?.trim() || undefined,
      flags,
      cwd,
      programCwd,
      args: options.args ?? entry?.args ?? wordsOfSetting(file, 'arguments'),
      env: { ...entry?.env, ...options.env },
      input: input === undefined ? undefined : { file: path.resolve(programCwd, input) },
      only: options.only,
      maxRecords: maxRecords && Math.ceil(maxRecords),
      timeLimit: limit('timeLimit', MOST_SECONDS),
    },
  };
}
