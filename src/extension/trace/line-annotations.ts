import type * as vscode from 'vscode';
import type { OutcomeName } from '../../engine/result';
import { annotationOf, inlineOutcomesOf } from '../../language/annotation';
import { isMissKind } from '../../report/text/phrases';
import type { Annotation, AnnotationStyle } from '../../protocol/viewer';
import type { RunSummary } from '../../inspect/charts/views';
import type { TraceFormat } from '../../trace/format';
import { formatNamed } from '../../trace/formats';
import type { Session } from '../session/session';
import { annotationSetting, isOn } from '../settings';

export const formatOf = ({ report, dialect }: RunSummary): TraceFormat | undefined =>
  formatNamed(report.trace.format, dialect);

/** The annotation of each of some lines of a trace as it is now, in a text editor or in the viewer. Lines count from 0. */
export async function annotate(
  session: Session | undefined,
  uri: vscode.Uri,
  lines: { lineNumber: number; text: string }[],
): Promise<(Annotation | undefined)[]> {
  const result = session?.result;
  const format = result && formatOf(result.summary);
  const shown = annotationSetting(uri);
  if (!result || !format || shown === 'off') return [];
  const { edits, summary } = result;
  const isShown = ({ outcome }: { outcome: OutcomeName }) => shown !== 'misses' || isMissKind(outcome);
  const views = await session
    .ask('lineViews', { lines: lines.map(({ lineNumber }) => (edits.originalOf(lineNumber) ?? -1) + 1) })
    .catch(() => []);
  return views.map((view, index) => {
    if (!view || !(view.several ?? [view]).some(isShown)) return undefined;
    const { lineNumber, text } = lines[index];
    const isStale = session.isStaleAt(lineNumber);
    const styleOf = (outcome: OutcomeName): AnnotationStyle =>
      !isStale && !view.isWarmup && (outcome === 'hit' || isMissKind(outcome)) ? outcome : 'quiet';
    return {
      text: annotationOf(view, text, format, summary.machine, isOn('hitChances', uri)) + (isStale ? ' · stale' : ''),
      style: view.several ? 'quiet' : styleOf(view.outcome),
      inline: inlineOutcomesOf(view, text, format)
        .filter(isShown)
        .map(({ outcome, ...word }) => ({ ...word, style: styleOf(outcome) })),
    };
  });
}
