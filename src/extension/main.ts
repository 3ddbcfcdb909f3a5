import type * as vscode from 'vscode';
import { Annotations } from './annotations';
import { provideCodeLenses } from './code-lenses';
import { diagnoseConfigs } from './config-diagnostics';
import { supportXmlConfigs } from './xml-configs';
import { offerCoreFix } from './core-fix';
import { registerExamples } from './examples';
import { Panels } from './panels';
import { registerRunCommands } from './run-commands';
import { runOnSave } from './run-on-save';
import { Runner } from './runner';
import { keepSessions } from './session-upkeep';
import { Sessions } from './sessions';
import { diagnoseTraces } from './trace-diagnostics';

export function activate(context: vscode.ExtensionContext): void {
  const sessions = new Sessions(context.workspaceState);
  const panels = new Panels(sessions, context.extensionUri);
  const runner = new Runner(sessions, panels);
  context.subscriptions.push(
    sessions,
    panels,
    ...keepSessions(runner),
    ...registerRunCommands(runner),
    runOnSave(runner),
    ...supportXmlConfigs(),
    ...offerCoreFix(runner),
    registerExamples(context, runner),
    ...provideCodeLenses(sessions),
    ...diagnoseConfigs(),
    ...diagnoseTraces(sessions),
    new Annotations(sessions),
  );
}
