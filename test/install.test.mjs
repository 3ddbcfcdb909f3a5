// The package, as users get it, outside the checkout.
// @module-tag git
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';

const home = mkdtempSync(path.join(os.tmpdir(), 'hitmap-'));
const [repository, app] = ['repository', 'app'].map((name) => path.join(home, name));
// What `npm test` tells its scripts would steer these installs.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_(local_|global_)?prefix)/.test(name)),
);
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
const npm = (cwd, ...args) => run(cwd, 'npm', ...args, '--no-audit', '--no-fund', '--prefer-offline');
const node = (...args) => run(app, process.execPath, ...args);

beforeAll(() => {
  const files = run('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files.filter(existsSync)) cpSync(file, path.join(repository, file));
  run(repository, 'git', 'init');
  run(repository, 'git', 'add', '.');
  run(
    repository,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.invalid',
    'commit',
    '--no-gpg-sign',
    '-m',
    'All',
  );
  mkdirSync(app);
  writeFileSync(path.join(app, 'package.json'), '{ "type": "module" }');
  npm(app, 'install', `git+file://${repository}`);
}, 600_000);

afterAll(() => rmSync(home, { recursive: true, force: true }));

test('installed from a git URL, the command runs an example', () => {
  const report = JSON.parse(
    run(app, 'node_modules/.bin/hitmap', 'run', 'node_modules/hitmap/examples/conflict.hitmap.yaml', '--json'),
  );
  expect(report.caches.L1D.classes).toMatchObject({ cold: 128, conflict: 384 });
});

test("the manual's example prints what it says, and require works too", () => {
  const [, example] = /```js\n(.*?)```/s.exec(readFileSync('docs/library.md', 'utf8'));
  writeFileSync(path.join(app, 'example.js'), example);
  expect(node('example.js')).toBe(example.match(/(?<=^\/\/ ).*\n/gm).join(''));
  const program =
    "require('hitmap').simulate('node_modules/hitmap/examples/pipeline.hitmap.yaml').then((report) => console.log(report.trace.instructions))";
  expect(node('--input-type=commonjs', '-e', program)).toBe('421\n');
});

test('its types take a good config and refuse a bad one', () => {
  const lines = [
    "import { type Config, type Report, simulate } from 'hitmap';",
    "const config: Config = { extends: 'nehalem', caches: { L1D: { ways: 'full', replacement: 'plru' }, L3: null } };",
    "const report: Report = await simulate(config, ['R 0']);",
    'export const bits: number = report.caches.L1D.cost.total;',
    '// @ts-expect-error',
    "await simulate({ caches: { L1: { replacement: 'best' } } });",
  ];
  writeFileSync(path.join(app, 'typed.ts'), lines.join('\n'));
  expect(
    node(path.resolve('node_modules/typescript/bin/tsc'), '--strict', '--noEmit', '--module', 'nodenext', 'typed.ts'),
  ).toBe('');
});

test('the tarball, installed globally, runs an example with its threads and its page', () => {
  cpSync('dist', path.join(repository, 'dist'), { recursive: true });
  // Packing would build again, and the copy has no tools.
  const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
  writeFileSync(path.join(repository, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
  const tarball = path.join(repository, npm(repository, 'pack').trim());
  npm(home, 'install', '--global', '--prefix', path.join(home, 'global'), tarball);
  const hitmap = (...args) => run(home, 'global/bin/hitmap', ...args);
  const example = 'global/lib/node_modules/hitmap/examples/pipeline.hitmap.yaml';
  expect(hitmap('run', example, '--html', 'page.html')).toContain('ran 421 instructions');
  writeFileSync(path.join(home, 'long.trace'), 'R 0\nR 4000\n'.repeat(500_000));
  const points = JSON.parse(hitmap('sweep', example, 'long.trace', '--vary', 'caches.L1D.ways=1,2', '--json'));
  expect(points.map(({ report }) => report.trace.misses)).toEqual([1_000_000, 2]);
});

test('the .vsix is under 2 MB, and holds only what runs', () => {
  expect(statSync('hitmap.vsix').size).toBeLessThan(2_000_000);
  const names = readFileSync('hitmap.vsix', 'latin1').match(/(?<=extension\/)[\w./-]+\.\w+/g);
  expect(names).toContain('dist/extension.js');
  expect(
    names.filter((name) => /^(src|test|docs|node_modules|scripts)\/|cli\.js|library|\.map$|\.ts$/.test(name)),
  ).toEqual([]);
});
