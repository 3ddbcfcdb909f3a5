import type * as vscode from 'vscode';
import { annotationOf } from '../language/annotation';
import { isMissKind } from '../report/phrases';
import type { AnnotationStyle } from '../run/viewer-protocol';
import { formatNamed } from '../trace/formats';
import type { Session } from './session';
import { annotationSetting, isOn } from './settings';

export interface Annotation {
  text: string;
  style: AnnotationStyle;
}

/** The annotation of each of some lines of a trace as it is now, in a text editor or in the viewer. Lines count from 0. */
export async function annotate(
  session: Session | undefined,
  uri: vscode.Uri,
  lines: { lineNumber: number; text: string }[],
): Promise<(Annotation | undefined)[]> {
  const result = session?.result;
  const format = formatNamed(result?.summary.report.trace.format);
  const shown = annotationSetting(uri);
  if (!result || !format || shown === 'off') return [];
  const { edits, summary } = result;
  const views = await session
    .ask('lineViews', { lines: lines.map(({ lineNumber }) => (edits.originalOf(lineNumber) ?? -1) + 1) })
    .catch(() => []);
  return views.map((view, index) => {
    if (!view || (shown === 'misses' && !isMissKind(view.outcome))) return undefined;
    const { outcome, isWarmup } = view;
    const isStale = session.isStaleAt(lines[index].lineNumber);
    const style = !isStale && !isWarmup && (outcome === 'hit' || isMissKind(outcome)) ? outcome : 'quiet';
    return {
      text:
        annotationOf(view, lines[index].text, format, summary.machine, isOn('hitChances', uri)) +
        (isStale ? ' · stale' : ''),
      style,
    };
  });
}
