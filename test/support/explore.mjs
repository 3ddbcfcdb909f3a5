import { readSettingsOf } from '../../src/config/resolve';
import { bytesTrace } from '../../src/host/node/trace-files';
import { jobsOn } from '../../src/explore/jobs';
import { findingsOf } from '../../src/explore/findings';
import { TraceMemory } from '../../src/trace/store/trace-memory';
import { recordsOf } from '../../src/trace/source';
import { bytesOf, load } from './run.mjs';

/** A config, and the means to run jobs on a trace. `names` lists those that have been run. */
export async function explore(input, trace) {
  const loaded = await load(input);
  const opened = { records: () => recordsOf(bytesTrace(bytesOf(trace), 'test.trace')) };
  const jobs = jobsOn(await new TraceMemory(async () => {}).keepWhole(opened, readSettingsOf(loaded.config)));
  const names = [];
  return { ...loaded, names, run: (name, argument) => (names.push(name), jobs(name, argument)) };
}

export async function findingsFor(input, trace) {
  const { tree, config, run } = await explore(input, trace);
  return findingsOf(tree, config, await run('report', { config }), run);
}
