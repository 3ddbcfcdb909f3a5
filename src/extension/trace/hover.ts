import * as vscode from 'vscode';
import { nthAt } from '../../language/annotation';
import { explanationMarkdown } from '../../language/explanation-markdown';
import { TRACE_LANGUAGE } from '../files';
import { formatOf } from './line-annotations';
import type { Sessions } from '../session/sessions';
import { isOn } from '../settings';

export const GO_TO_LINE = 'hitmap.goToLine';

export function provideTraceHovers(sessions: Sessions): vscode.Disposable {
  return vscode.languages.registerHoverProvider([TRACE_LANGUAGE, '*'], {
    async provideHover(document, { line, character }) {
      const { uri } = document;
      const session = sessions.annotating(document);
      if (!session || !isOn('hover', uri)) return undefined;
      const format = session.result && formatOf(session.result.summary);
      const explanation = await session.explainNow(
        line + 1,
        format && nthAt(character, document.lineAt(line).text, format),
      );
      if (!explanation) return undefined;

      // Parentheses would end the link's target.
      const encode = (target: number) =>
        encodeURIComponent(JSON.stringify([uri.toString(), target])).replace(
          /[()]/g,
          (bracket) => `%${bracket.charCodeAt(0).toString(16)}`,
        );
      const stale = session.isStaleAt(line) ? '*Stale: this is from before the last change.*\n\n' : '';
      const markdown = new vscode.MarkdownString(
        stale + explanationMarkdown(explanation, (target) => `command:${GO_TO_LINE}?${encode(target)}`),
      );
      markdown.isTrusted = { enabledCommands: [GO_TO_LINE] };
      // Without a range, the hover is that of the word, and so changes from one address to the next.
      return new vscode.Hover(markdown, explanation.among ? undefined : document.lineAt(line).range);
    },
  });
}
