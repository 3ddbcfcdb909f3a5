import { isDeepStrictEqual } from 'node:util';
import type * as vscode from 'vscode';
import type { Problem } from '../../base/problem';
import type { Config } from '../../config/resolve';
import type { RunSummary } from '../../inspect/charts/views';
import type { Explanation } from '../../inspect/explain/explanation';
import type { LineMap } from '../../language/line-map';
import type { Report } from '../../report/report';
import { isSame } from '../files';
import type { ShownProfile } from '../profiling/shown-profile';

export interface SessionResult {
  summary: RunSummary;
  config: Config;
  trace: vscode.Uri;
  warnings: Problem[];
  /** Of a program's whole run. The trace is then its stored parts. */
  profile?: ShownProfile;
  /** The run before, on the same trace. */
  previous?: Report;
  /** The last config on this trace that was different. */
  earlierConfig?: Config;
  /** Edits to the trace since it was read. */
  edits: LineMap;
}

/** Each profile of a long run stores other parts of it, which cannot be compared. */
const isWhole = ({ profile }: SessionResult) => !profile || profile.report.profile?.stored?.isWhole === true;

/** Gives a result what it keeps of the one before. */
export function following(last: SessionResult | undefined, result: SessionResult): SessionResult {
  if (!last || !isSame(last.trace, result.trace)) return result;
  return {
    ...result,
    previous: isWhole(last) && isWhole(result) ? last.summary.report : undefined,
    earlierConfig: isDeepStrictEqual(last.config, result.config) ? last.earlierConfig : last.config,
  };
}

/** Moves an explanation to `line`, and its links to the trace as it is now. Lines count from 1. */
export function afterEdits(explanation: Explanation, line: number, edits: LineMap): Explanation {
  const cause = explanation.cause.map((part) =>
    typeof part === 'string' ? part : { line: edits.currentOf(part.line - 1) + 1 },
  );
  return { ...explanation, line, cause };
}
