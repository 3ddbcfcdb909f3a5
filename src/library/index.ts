// What `import … from 'hitmap'` gives. Programs rely on these names: add to them, and change none.
import { InputError, inputError, placedMessage, type Problem } from '../base/problem';
import { type ConfigHost, loadConfig } from '../config/load';
import { fileConfigHost } from '../host/node/config-host';
import { fileRecords } from '../host/node/file-records';
import { pause } from '../host/node/pause';
import { bytesTrace } from '../host/node/trace-files';
import type { Report } from '../report/report';
import { simulate as run } from '../run/simulate';
import { type RecordSource, recordsOf } from '../trace/source';
import type { Config } from './config';

export type {
  CacheReport,
  CoreReport,
  PipelineReport,
  ProgramReport,
  RegionReport,
  SourceReport,
  TimingReport,
  TlbReport,
} from '../report/report';
export type { Config, Problem, Report };

/** The path of a trace or a program, its lines, or its bytes. */
export type Trace = string | readonly string[] | Uint8Array;

export interface Options {
  /** Changes to the config, as for `--set`: `caches.L1D.ways=4`. */
  set?: readonly string[];
  /** Stops the run, which then fails with the signal's reason. */
  signal?: AbortSignal;
}

/** Bad input. Its message has a line for each problem, with the place. */
export class HitmapError extends Error {
  override readonly name: string = 'HitmapError';
  readonly problems: Problem[];

  constructor(problems: Problem[]) {
    super(problems.map(placedMessage).join('\n'));
    this.problems = problems;
  }
}

/** Stands for a config that is given as an object. Its paths start at the working directory. */
const OBJECT = '(config)';

/**
 * Runs a trace on a config: an object, the path of a file, or the name of a preset. Without a trace, it runs the one
 * that the config names. The report is that of `hitmap run --json`.
 */
export async function simulate(config: Config | string, trace?: Trace, options: Options = {}): Promise<Report> {
  try {
    const host: ConfigHost = {
      ...fileConfigHost,
      readText: (file) =>
        file === OBJECT ? Promise.resolve(JSON.stringify(config, null, 2)) : fileConfigHost.readText(file),
    };
    const { set = [] } = options;
    if (!Array.isArray(set) || set.some((change) => typeof change !== 'string'))
      throw inputError('usage', "options.set is a list of strings, as in ['caches.L1D.ways=4']");
    const loaded = await loadConfig(typeof config === 'string' ? config : OBJECT, host, { overrides: set });
    const records = recordsIn(trace ?? loaded.trace?.file);
    const stop = () => options.signal?.throwIfAborted();
    stop();
    return (await run(loaded.config, records, { onProgress: stop, readOnce: { pause } })).report;
  } catch (error) {
    throw error instanceof InputError ? new HitmapError(error.problems) : error;
  }
}

function recordsIn(trace: Trace | undefined): RecordSource {
  if (trace instanceof Uint8Array) return recordsOf(bytesTrace(trace, '(trace)'));
  if (Array.isArray(trace)) return recordsIn(new TextEncoder().encode(`${trace.join('\n')}\n`));
  if (typeof trace !== 'string')
    throw inputError('no-trace', "Give a trace's path, its lines or its bytes, or name one in the config");
  if (trace.includes('\n')) throw inputError('usage', "A string is a trace's path; give its text as a list of lines");
  return fileRecords(trace);
}
