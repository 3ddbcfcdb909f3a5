import * as vscode from 'vscode';
import { CONFIG_LANGUAGE, exists, folderOf, nameOf } from './files';
import { arrange } from './layout';

const CACHES = `line: 64
caches:
  L1I: { size: 32 KiB, ways: 8, latency: 4 }
  L1D: { size: 32 KiB, ways: 8, latency: 4 }
  L2:  { size: 256 KiB, ways: 8, latency: 10 }
memory: { latency: 100 }
`;

/** Makes a config for a trace, and shows the two together. */
export async function createConfigFor(trace: vscode.Uri): Promise<vscode.Uri> {
  const name = nameOf(trace);
  const written = /^[a-z_][\w-]*\.[\w.]+$/i.test(name) ? name : JSON.stringify(name);
  const { uri } = await writeConfigBeside(trace, trace.scheme === 'untitled' ? CACHES : `trace: ${written}\n${CACHES}`);
  await arrange(uri, trace);
  return uri;
}

/** The new file is named after `neighbour`, and overwrites nothing. */
export async function writeConfigBeside(neighbour: vscode.Uri, content: string): Promise<vscode.TextDocument> {
  if (neighbour.scheme === 'untitled') return vscode.workspace.openTextDocument({ language: CONFIG_LANGUAGE, content });
  const stem = nameOf(neighbour).replace(/(.)\..*$/, '$1');
  for (let copy = 1; ; copy++) {
    const uri = vscode.Uri.joinPath(folderOf(neighbour), `${stem}${copy > 1 ? `-${copy}` : ''}.hitmap.yaml`);
    if (await exists(uri)) continue;
    await vscode.workspace.fs.writeFile(uri, new TextEncoder().encode(content));
    return vscode.workspace.openTextDocument(uri);
  }
}
