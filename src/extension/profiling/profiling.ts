import * as vscode from 'vscode';
import { inputError, problemsOf } from '../../base/problem';
import { loadConfig } from '../../config/load';
import { PROGRAM_PRESET } from '../../config/presets';
import { withChanges } from '../../language/apply-changes';
import { isSource } from '../../programs/capture/source-files';
import { captureWithProgress, requestFor } from './capturing';
import { replaceText } from '../config/changes';
import { editorConfigHost, exists, folderOf, nameOf, openDocumentOf, uriOfTab } from '../files';
import { writeConfigBeside } from '../config/new-config';
import { knownConfigFor } from '../session/pairing';
import { diagnosticOf, panelProblemOf, showFailure, withoutLinks } from '../session/problems';
import type { Runner } from '../session/runner';

export const PROFILE = 'hitmap.profile';
const TRACES_FOLDER = '.hitmap';

const configTextFor = (
  target: vscode.Uri,
) => `# The caches that ${nameOf(target).replace(/\s/g, ' ')} is profiled on. Saving reruns the recorded trace.
extends: ${PROGRAM_PRESET}
trace: ${JSON.stringify(`${TRACES_FOLDER}/${nameOf(target)}.trace`)}
# caches:
#   L1D: { size: 64 KiB, ways: 16 }
`;

/** The commands that run the user's code. Nothing else does. */
export function registerProfiling(runner: Runner): vscode.Disposable[] {
  const output = vscode.window.createOutputChannel('Hitmap');
  const diagnostics = vscode.languages.createDiagnosticCollection('hitmap-capture');
  const underWay = new Set<string>();

  async function profile(target: vscode.Uri, isBuilt: boolean): Promise<void> {
    if (target.scheme !== 'file') throw inputError('usage', 'Save the file on this machine first');
    const trace = vscode.Uri.joinPath(folderOf(target), TRACES_FOLDER, `${nameOf(target)}.trace`);
    const request = requestFor(target, trace, !isBuilt);
    for (const input of request.inputs) await openDocumentOf(vscode.Uri.file(input))?.save();
    await prepareFolder(folderOf(trace));
    output.clear();
    diagnostics.clear();
    const capture = await captureWithProgress(request, output);
    if (!capture) return;
    if (capture.failure) void offerOutput(capture.failure, 'warning');
    const config =
      (await knownConfigFor(trace, runner.sessions, target)) ??
      (await writeConfigBeside(target, configTextFor(target))).uri;
    await ensureCores(config, capture.cores);
    await runner.start(config, trace);
  }

  async function offerOutput(message: string, severity: 'warning' | 'error'): Promise<void> {
    const { showErrorMessage, showWarningMessage } = vscode.window;
    if (await (severity === 'error' ? showErrorMessage : showWarningMessage)(withoutLinks(message), 'Show Output'))
      output.show(true);
  }

  function fail(error: unknown): void {
    const [found] = problemsOf(error);
    const uri = found.file === undefined ? undefined : vscode.Uri.file(found.file);
    const { place, message } = panelProblemOf({ ...found, file: uri?.toString() });
    if (uri && found.span) diagnostics.set(uri, [diagnosticOf(found)]);
    if (found.code === 'compile') void offerOutput([place, message].filter(Boolean).join(': '), 'error');
    else showFailure(inputError(found.code, message, { file: uri?.toString() }));
  }

  async function start(choose: () => Thenable<vscode.Uri | undefined>, isBuilt: boolean): Promise<void> {
    if (!vscode.workspace.isTrusted) return askForTrust();
    const target = await choose().then(undefined, fail);
    if (!target || underWay.has(target.toString())) return;
    underWay.add(target.toString());
    await profile(target, isBuilt).catch(fail);
    underWay.delete(target.toString());
  }

  return [
    output,
    diagnostics,
    vscode.workspace.onDidChangeTextDocument(
      ({ document, contentChanges }) => contentChanges.length > 0 && diagnostics.delete(document.uri),
    ),
    vscode.commands.registerCommand(PROFILE, (given: unknown) =>
      start(() => Promise.resolve(given).then(activeSource), false),
    ),
    vscode.commands.registerCommand('hitmap.profileBinary', (given: unknown) =>
      start(
        async () =>
          given instanceof vscode.Uri
            ? given
            : (await vscode.window.showOpenDialog({ title: 'Profile an Executable', openLabel: 'Profile' }))?.at(0),
        true,
      ),
    ),
  ];
}

/** The panel may have the focus, beside the file. */
function activeSource(given: unknown): vscode.Uri {
  const { activeTabGroup, all } = vscode.window.tabGroups;
  const inView = [activeTabGroup, ...all].map(({ activeTab }) => uriOfTab(activeTab));
  const source =
    given instanceof vscode.Uri
      ? given
      : inView.find((uri) => uri && (isSource(uri.path) || uri.scheme === 'untitled'));
  if (!source) throw inputError('usage', 'Open the C or C++ file that has main, and run this again');
  return source;
}

async function askForTrust(): Promise<void> {
  const message = 'Profiling runs the program, so it needs a trusted workspace.';
  if (await vscode.window.showWarningMessage(message, 'Manage Trust'))
    await vscode.commands.executeCommand('workbench.trust.manage');
}

/** Traces are large, and are kept out of git. */
async function prepareFolder(folder: vscode.Uri): Promise<void> {
  if (!(await exists(folder)))
    await vscode.workspace.fs.writeFile(vscode.Uri.joinPath(folder, '.gitignore'), new TextEncoder().encode('*\n'));
}

/** A config that cannot be read is left for its run to complain of. */
async function ensureCores(config: vscode.Uri, cores: number): Promise<void> {
  const loaded = await loadConfig(config.toString(), editorConfigHost).catch(() => undefined);
  if (!loaded || loaded.isXml || loaded.config.machine.coreIds.length >= cores) return;
  const document = await vscode.workspace.openTextDocument(config);
  await replaceText(document, withChanges(document.getText(), [{ path: ['cores'], value: cores }]));
}
