// Installs the system packages that the tests need. It never asks for a password: without root, it says what to run.
import { spawnSync } from 'node:child_process';
import { describeMissing, hasPrograms, missingFor, NEEDS, packagesOf } from '../test/support/programs.mjs';

function aptGet(...args) {
  console.log(`$ apt-get ${args.join(' ')}`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  return spawnSync('apt-get', args, { env, stdio: 'inherit' }).status === 0;
}

function install(programs) {
  if (process.getuid?.() !== 0 || !hasPrograms('apt-get')) return false;
  // One broken source fails the update, and the packages may be in another.
  aptGet('update', '-qq');
  return aptGet('install', '-y', '-qq', '--no-install-recommends', ...packagesOf(programs));
}

const missing = missingFor(Object.keys(NEEDS));
if (missing.length === 0) {
  console.log('Every program that the tests need is on PATH.');
} else if (!install(missing)) {
  console.error(describeMissing(missing));
  if (process.env.CI) process.exitCode = 1;
}
