import * as vscode from 'vscode';
import type { Problem } from '../../base/problem';
import { checkConfig } from '../../language/config-problems';
import { DocumentChecker } from '../document-checker';
import { editorConfigHost, exists, isConfigDocument } from '../files';
import type { Programs } from '../profiling/programs';
import { diagnosticOf, panelProblemOf } from '../session/problems';

export function diagnoseConfigs(programs: Programs): vscode.Disposable[] {
  // A program's trace is written by its next run.
  const isThere = async (trace: vscode.Uri) => programs.forTrace(trace) !== undefined || exists(trace);
  const checker = new DocumentChecker('hitmap-config', {
    appliesTo: isConfigDocument,
    async run(document) {
      const file = document.uri.toString();
      const { problems } = await checkConfig(file, editorConfigHost, (trace) => isThere(vscode.Uri.parse(trace)));
      return problems.map((problem) =>
        diagnosticOf(problem.file === file ? problem : onExtendsLine(problem, document)),
      );
    },
  });
  // Another file may be a config's parent, or its missing trace.
  const recheck = () => checker.scheduleAll();
  return [checker, vscode.workspace.onDidSaveTextDocument(recheck), vscode.window.onDidChangeActiveTextEditor(recheck)];
}

/** A problem in an inherited file is shown where this one inherits it. */
function onExtendsLine(problem: Problem, document: vscode.TextDocument): Problem {
  const { line, character } = document.positionAt(Math.max(0, document.getText().search(/(?<=^|[{,]\s*)"?extends\b/m)));
  const { place, message } = panelProblemOf(problem);
  const span = { line: line + 1, column: character + 1, endColumn: character + 1 + 'extends'.length };
  return { ...problem, span, message: `In ${place}: ${message}` };
}
