import * as vscode from 'vscode';
import { loadConfig } from '../../config/load';
import { writeYaml } from '../../config/syntax/write-yaml';
import { editorConfigHost, isXmlConfig } from '../files';
import { writeConfigBeside } from './new-config';
import { showFailure } from '../session/problems';

/** Puts the run button on XML files that are configs, and on no others. */
function markXmlConfig(editor: vscode.TextEditor | undefined): void {
  void vscode.commands.executeCommand(
    'setContext',
    'hitmap.isXmlConfig',
    editor !== undefined && isXmlConfig(editor.document),
  );
}

export function supportXmlConfigs(): vscode.Disposable[] {
  markXmlConfig(vscode.window.activeTextEditor);
  const convert = vscode.commands.registerCommand('hitmap.convertConfig', async (given: unknown) => {
    const uri = given instanceof vscode.Uri ? given : vscode.window.activeTextEditor?.document.uri;
    if (!uri || !isXmlConfig(await vscode.workspace.openTextDocument(uri))) {
      void vscode.window.showInformationMessage('Open an XML config, whose root is <simulator>, to convert it.');
      return;
    }
    try {
      const { tree } = await loadConfig(uri.toString(), editorConfigHost);
      await vscode.window.showTextDocument(await writeConfigBeside(uri, writeYaml(tree)), { preview: false });
    } catch (error) {
      showFailure(error);
    }
  });
  return [convert, vscode.window.onDidChangeActiveTextEditor(markXmlConfig)];
}
