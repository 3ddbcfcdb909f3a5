// Installs code-server, which is VS Code's own workbench and extension host served to a browser, from npm.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { requireProgram } from '../../support/programs.mjs';

/** By VS Code version: the oldest that the manifest allows, and a recent one. */
const RELEASES = {
  '1.100': {
    server: '4.100.3',
    node: '20.19.0',
    addons: ['@vscode/spdlog', 'native-watchdog'],
    downloadsBinaries: true,
  },
  1.139: { server: '4.139.1', node: '24.23.0', addons: ['@vscode/spdlog', '@vscode/native-watchdog'] },
};

const QUIET = ['--no-audit', '--no-fund', '--loglevel=error'];

export const chromiumPath = () => process.env.CHROMIUM ?? requireProgram('chromium');

/** Unpacks a package without its install scripts, which would download binaries. */
function unpack(specifier, folder) {
  mkdirSync(folder, { recursive: true });
  const archive = execFileSync('npm', ['pack', '--silent', specifier], { cwd: folder, encoding: 'utf8' }).trim();
  execFileSync('tar', ['xzf', archive, '--strip-components=1'], { cwd: folder });
  rmSync(path.join(folder, archive));
}

function install(release, { runtime, server }) {
  if (process.platform !== 'linux') throw new Error('Without a desktop VS Code, the editor tests need Linux');
  unpack(`node-linux-${process.arch}@${release.node}`, runtime);
  unpack(`code-server@${release.server}`, server);

  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name),
  );
  const env = {
    ...Object.fromEntries(inherited),
    PATH: `${runtime}/bin:${process.env.PATH}`,
    npm_config_nodedir: runtime,
    JOBS: 'max',
  };
  const npm = (cwd, args, extra) => execFileSync('npm', [...args, ...QUIET], { cwd, env: { ...env, ...extra } });
  const workbench = path.join(server, 'lib/vscode');
  for (const folder of [server, workbench, path.join(workbench, 'extensions')])
    npm(folder, ['install', '--omit=dev', '--ignore-scripts']);
  npm(workbench, ['rebuild', ...release.addons]);

  if (!release.downloadsBinaries) return;
  npm(server, ['rebuild', 'argon2'], { npm_config_build_from_source: 'true' });
  const ripgrep = path.join(workbench, 'node_modules/@vscode/ripgrep/bin');
  mkdirSync(ripgrep, { recursive: true });
  symlinkSync(requireProgram('rg'), path.join(ripgrep, 'rg'));
}

/** Returns the command that starts the server. It is kept in the user's cache folder, as it takes up to 800 MB. */
export function installServer(version) {
  const release = RELEASES[version];
  if (!release) throw new Error(`VSCODE_VERSION must be one of ${Object.keys(RELEASES).join(', ')}`);
  const home = path.join(
    process.env.XDG_CACHE_HOME ?? path.join(os.homedir(), '.cache'),
    'hitmap',
    `code-server-${release.server}`,
  );
  const folders = { runtime: path.join(home, 'node'), server: path.join(home, 'server') };
  if (!existsSync(path.join(home, 'ready'))) {
    console.log(`Installing VS Code ${version} into ${home}`);
    rmSync(home, { recursive: true, force: true });
    install(release, folders);
    writeFileSync(path.join(home, 'ready'), '');
  }
  return [path.join(folders.runtime, 'bin/node'), path.join(folders.server, 'out/node/entry.js')];
}
