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

/** Writes a config next to a trace, under a name that is free, and opens it. */
export async function createConfigFor(trace: vscode.Uri): Promise<vscode.Uri> {
  const document = await (trace.scheme === 'untitled'
    ? vscode.workspace.openTextDocument({ language: CONFIG_LANGUAGE, content: CACHES })
    : vscode.workspace.openTextDocument(await writeBeside(trace)));
  await arrange(document.uri, trace);
  return document.uri;
}

async function writeBeside(trace: vscode.Uri): Promise<vscode.Uri> {
  const name = nameOf(trace);
  const stem = name.replace(/(.)\..*$/, '$1');
  const written = /^[a-z_][\w-]*\.[\w.]+$/i.test(name) ? name : JSON.stringify(name);
  for (let copy = 1; ; copy++) {
    const uri = vscode.Uri.joinPath(folderOf(trace), `${stem}${copy > 1 ? `-${copy}` : ''}.hitmap.yaml`);
    if (await exists(uri)) continue;
    await vscode.workspace.fs.writeFile(uri, new TextEncoder().encode(`trace: ${written}\n${CACHES}`));
    return uri;
  }
}
