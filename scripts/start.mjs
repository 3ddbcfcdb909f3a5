// The end of `npm start`: simulates an example, then opens it in VS Code or says how to.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import path from 'node:path';
import { hasDesktop } from './desktop.mjs';

const EXAMPLE = 'conflict.hitmap.yaml';

function runCode(args) {
  // On Windows `code` is a batch file, which only a shell can start.
  const shell = process.platform === 'win32';
  return (
    spawnSync('code', shell ? args.map((argument) => `"${argument}"`) : args, {
      shell,
      timeout: 30_000,
      stdio: 'ignore',
    }).status === 0
  );
}

function openInDesktopCode() {
  // In a remote window's terminal, `code` only talks to that window and cannot load an extension.
  if (!hasDesktop() || process.env.VSCODE_IPC_HOOK_CLI || !runCode(['--version'])) return false;
  const copy = path.resolve('.cache/examples');
  cpSync('examples', copy, { recursive: true, force: false });
  return runCode([`--extensionDevelopmentPath=${process.cwd()}`, copy, path.join(copy, EXAMPLE)]);
}

console.log(`\n$ hitmap run examples/${EXAMPLE}\n`);
execFileSync(process.execPath, ['dist/cli.js', 'run', `examples/${EXAMPLE}`], { stdio: 'inherit' });

console.log('\nWrote hitmap.vsix.');
if (openInDesktopCode()) console.log('The example is open in VS Code: click "Run Simulation" above its first line.');
console.log('To install it: code --install-extension hitmap.vsix, or "Extensions: Install from VSIX" in the palette.');
console.log('Then run "Hitmap: Open Example".');
