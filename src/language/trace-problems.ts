import { LIMITS } from '../base/limits';
import { InputError, type Problem } from '../base/problem';
import type { ByteSource } from '../trace/source';
import { TraceReader } from '../trace/reader';

export const MAX_TRACE_PROBLEMS = 100;

export interface TraceCheckOptions {
  format?: string;
  /** Those of the config in use. Without one, any core is accepted. */
  coreIds?: readonly number[];
}

export interface TraceCheck {
  /** Missing if the text is not a trace. */
  format?: string;
  problems: Problem[];
}

class EnoughProblems extends Error {}

/** What the editor underlines in a trace, and `hitmap check` prints. */
export async function checkTrace(source: ByteSource, { format, coreIds }: TraceCheckOptions = {}): Promise<TraceCheck> {
  const problems: Problem[] = [];
  const reader: TraceReader = new TraceReader({
    file: source.name,
    format,
    coreIds: coreIds ?? Array.from({ length: LIMITS.cores }, (_, id) => id),
    onBatch: () => undefined,
    onBadLine(problem) {
      problems.push(problem);
      if (problems.length === MAX_TRACE_PROBLEMS) throw new EnoughProblems();
    },
  });
  try {
    for await (const { bytes } of source.chunks()) reader.push(bytes);
    problems.push(...reader.finish().warnings);
  } catch (error) {
    if (error instanceof InputError) problems.push(...error.problems);
    else if (!(error instanceof EnoughProblems)) throw error;
  }

  // Other tools also use .trace, and their files should not be covered in errors.
  const isForeign = (reader.detection?.fit ?? 0) < 0.1;
  return isForeign ? { problems: problems.slice(0, 1) } : { format: reader.detection?.format.name, problems };
}
