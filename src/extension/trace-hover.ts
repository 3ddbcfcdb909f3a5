import * as vscode from 'vscode';
import { explanationMarkdown } from '../language/explanation-markdown';
import { TRACE_LANGUAGE } from './files';
import type { Sessions } from './sessions';
import { isOn } from './settings';

export const GO_TO_LINE = 'hitmap.goToLine';

export function provideTraceHovers(sessions: Sessions): vscode.Disposable {
  return vscode.languages.registerHoverProvider([TRACE_LANGUAGE, '*'], {
    async provideHover(document, { line }) {
      const { uri } = document;
      const session = sessions.withResultFor(uri);
      if (!session || !isOn('hover', uri)) return undefined;
      const explanation = await session.explainNow(line + 1);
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
      return new vscode.Hover(markdown, document.lineAt(line).range);
    },
  });
}
