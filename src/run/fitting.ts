import { type Config, withoutPipeline } from '../config/resolve';
import type { RecordBatch } from '../trace/records';

/**
 * Whether a pipeline can run depends on the trace, so a run that asks for one is built at its first batch, and any other
 * at once. Returns what gives the run, with or without a batch.
 */
export function fittedToTrace<Run>(config: Config, build: (fitted: Config) => Run): (batch?: RecordBatch) => Run {
  let run = config.machine.core.pipeline ? undefined : build(config);
  return (batch) => (run ??= build(batch?.instructionFacts ? config : withoutPipeline(config)));
}
