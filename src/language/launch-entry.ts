// An entry of launch.json, as the debuggers of C, C++ and Rust write it.
import { inputError } from '../base/problem';
import { splitWords, withoutRedirection } from './command-words';

export type LaunchEntry = Partial<Record<string, unknown>> & { name: string };

/** Paths are as they are written. */
export interface EntryLaunch {
  program?: string;
  args: string[];
  input?: string;
  cwd?: string;
  env: Record<string, string | null>;
  envFile?: string;
  buildTask?: string;
}

const DEBUGGERS = ['cppdbg', 'lldb', 'lldb-dap', 'lldb-mi', 'gdb'];
/** A variable elsewhere in an entry is not resolved, as that may run a command or ask a question. */
const KEYS_READ = ['program', 'target', 'args', 'arguments', 'stdio', 'cwd', 'env', 'environment', 'envFile'];
const VARIABLE = /\$\{([^}]*)\}/g;

const fieldsOf = (value: unknown): Partial<Record<string, unknown>> =>
  typeof value === 'object' && value !== null ? value : {};
const textOf = (value: unknown) => (typeof value === 'string' && value !== '' ? value : undefined);

export function isNativeLaunch(entry: unknown): entry is LaunchEntry {
  const { name, type, request } = fieldsOf(entry);
  return typeof name === 'string' && request === 'launch' && DEBUGGERS.includes(String(type));
}

/** `valueOf` gives a variable such as `env:HOME`, or undefined if it knows none. It is asked once for each. */
export async function readLaunchEntry(
  entry: LaunchEntry,
  valueOf: (variable: string) => Promise<string | undefined>,
): Promise<EntryLaunch> {
  const values = new Map<string, string>();
  for (const [whole, variable] of JSON.stringify(KEYS_READ.map((key) => entry[key])).matchAll(VARIABLE)) {
    const value = values.get(variable) ?? (await valueOf(variable));
    if (value === undefined) throw inputError('launch', `${whole} has no value in the launch configuration`);
    values.set(variable, value);
  }
  const resolve = (text: string) => text.replace(VARIABLE, (whole, name: string) => values.get(name) ?? whole);
  const pathOf = (value: unknown) => textOf(resolve(textOf(value) ?? ''));

  const written = entry.args ?? entry.arguments;
  const { args, input } = withoutRedirection(
    Array.isArray(written) ? written.map(String) : splitWords(textOf(written) ?? ''),
  );
  const { stdio } = entry;
  const variables = [...variablesOf(entry.environment), ...variablesOf(entry.env)];
  return {
    program: pathOf(entry.program ?? entry.target),
    args: args.map(resolve),
    input: pathOf(input ?? (Array.isArray(stdio) ? stdio[0] : (fieldsOf(stdio).stdin ?? stdio))),
    cwd: pathOf(entry.cwd),
    env: Object.fromEntries(variables.map(([name, value]) => [name, value === null ? null : resolve(value)])),
    envFile: pathOf(entry.envFile),
    buildTask: textOf(entry.preLaunchTask),
  };
}

/** From a map, a list of `{ name, value }`, or a list of `NAME=value`. */
function variablesOf(written: unknown): [string, string | null][] {
  const pairOf = (item: unknown) =>
    typeof item === 'string' ? item.split(/=(.*)/s) : [fieldsOf(item).name, fieldsOf(item).value];
  const pairs = Array.isArray(written) ? written.map(pairOf) : Object.entries(fieldsOf(written));
  return pairs.flatMap(([name, value = '']) =>
    typeof name === 'string'
      ? [[name, value === null || typeof value === 'string' ? value : JSON.stringify(value)]]
      : [],
  );
}
