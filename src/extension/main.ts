import type * as vscode from 'vscode';
import { Annotations } from './annotations';
import { provideCodeLenses } from './code-lenses';
import { registerCompare } from './comparing';
import { registerConfigChanges } from './config-changes';
import { diagnoseConfigs } from './config-diagnostics';
import { supportConfigEditing } from './config-editing';
import { showCacheHints } from './config-hints';
import { offerCoreFix } from './core-fix';
import { Cursors } from './cursors';
import { registerExamples } from './examples';
import { registerExport } from './export-report';
import { annotateImages } from './image-annotations';
import { registerNavigation } from './navigation';
import { registerNewConfig } from './new-config';
import { markOverviewRuler } from './overview-ruler';
import { Panels } from './panels';
import { registerProfiling } from './profiling';
import { registerRunCommands } from './run-commands';
import { runOnFileChange } from './run-on-change';
import { runOnSave } from './run-on-save';
import { Runner } from './runner';
import { registerSaveTrace } from './save-trace';
import { keepSessions } from './session-upkeep';
import { Sessions } from './sessions';
import { annotateSources } from './source-annotations';
import { servePresets } from './starters';
import { showStatusItem } from './status-item';
import { diagnoseTraces } from './trace-diagnostics';
import { provideTraceHovers } from './trace-hover';
import { registerViewer } from './viewer';
import { pageLargeTraces } from './viewer-opening';
import { supportXmlConfigs } from './xml-configs';

export function activate(context: vscode.ExtensionContext): void {
  const sessions = new Sessions(context.workspaceState);
  const cursors = new Cursors();
  const panels = new Panels(sessions, cursors, context.extensionUri);
  const runner = new Runner(sessions, panels);
  context.subscriptions.push(
    sessions,
    cursors,
    panels,
    ...keepSessions(runner),
    ...registerRunCommands(runner),
    ...runOnSave(runner),
    ...runOnFileChange(runner),
    ...supportXmlConfigs(),
    ...offerCoreFix(runner),
    registerExamples(context, runner),
    ...provideCodeLenses(sessions),
    ...diagnoseConfigs(),
    ...diagnoseTraces(sessions),
    new Annotations(sessions),
    ...markOverviewRuler(sessions),
    provideTraceHovers(sessions),
    ...registerNavigation(runner, cursors),
    ...registerViewer({ sessions, cursors, extension: context.extensionUri }),
    pageLargeTraces(),
    ...supportConfigEditing(),
    ...showCacheHints(sessions),
    registerNewConfig(),
    servePresets(),
    registerExport(runner),
    ...registerProfiling(runner),
    ...annotateSources(sessions),
    ...annotateImages(sessions, cursors),
    registerSaveTrace(runner),
    registerCompare(runner),
    registerConfigChanges(runner),
    ...showStatusItem(runner),
  );
}
