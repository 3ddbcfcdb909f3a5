import { InputError, type Problem } from '../base/problem';
import type { ByteSource } from '../trace/source';
import type { ReadSettings } from '../trace/decode/decoding';
import { TraceReader } from '../trace/decode/reader';

const MAX_TRACE_PROBLEMS = 100;

export interface TraceCheck {
  /** Missing if the text is not a trace. */
  format?: string;
  problems: Problem[];
  /** Known if no config limits them. */
  coresNamed: string[];
}

class EnoughProblems extends Error {}

/** What the editor underlines in a trace, and `hitmap check` prints. */
export async function checkTrace(source: ByteSource, settings: ReadSettings = {}): Promise<TraceCheck> {
  const problems: Problem[] = [];
  const reader: TraceReader = new TraceReader({
    file: source.name,
    ...settings,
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
  const { coresNamed, detection } = reader;
  return isForeign
    ? { problems: problems.slice(0, 1), coresNamed }
    : { format: detection?.format.name, problems, coresNamed };
}
