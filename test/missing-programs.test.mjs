// The test run itself, on a PATH that has only what each case puts there.
import { spawnSync } from 'node:child_process';
import { chmodSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { folderWith } from './support/command-line.mjs';
import { NEEDS, requireProgram } from './support/programs.mjs';

const EVERY_PROGRAM = [...new Set(Object.values(NEEDS).flat()), 'chromium'];
const APT_GET = '#!/bin/sh\necho "apt-get was given $*"\nexit ${APT_STATUS:-0}\n';

function run(args, { lacking, uid = 0, ...variables }) {
  const present = EVERY_PROGRAM.filter((program) => !lacking.includes(program));
  const programs = { ...Object.fromEntries(present.map((program) => [program, '#!/bin/sh\n'])), 'apt-get': APT_GET };
  const { pathOf } = folderWith({ ...programs, 'user.cjs': `process.getuid = () => ${uid};` });
  for (const program of Object.keys(programs)) chmodSync(pathOf(program), 0o755);
  symlinkSync(requireProgram('which'), pathOf('which'));
  const env = { PATH: pathOf(''), NO_COLOR: '1', ...variables };
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--require', pathOf('user.cjs'), ...args], {
    env,
    encoding: 'utf8',
  });
  return { status, stdout, output: stdout + stderr };
}

describe.runIf(process.platform === 'linux')('when a program is missing', () => {
  const VITEST = ['node_modules/vitest/vitest.mjs', 'run'];
  const NEEDING = [...VITEST, 'test/riscv/against-qemu.test.mjs', '--testNamePattern', 'built with GCC'];
  const INSTALL = ['scripts/install-tools.mjs'];

  test('a run installs nothing, and ends with what it skipped and the command that installs it', () => {
    const { status, stdout, output } = run([...NEEDING, 'test/editor/report-page.test.mjs'], {
      lacking: ['qemu-riscv32', 'chromium', 'clang'],
      uid: 1000,
    });
    expect(status, output).toBe(0);
    expect(output).not.toContain('apt-get was given');
    expect(stdout).toMatch(/against-qemu.test.mjs > built with GCC > .* \(qemu-riscv32\)\n/);
    expect(stdout).toMatch(/report-page.test.mjs > .* \(chromium\)\n/);
    expect(stdout).toMatch(/: sudo apt-get install --no-install-recommends chromium qemu-user\n$/);
  });

  test('a run fails under CI', () => {
    const { status, output } = run(NEEDING, { lacking: ['qemu-riscv32'], CI: 'true' });
    expect(output).toContain('Not on PATH: qemu-riscv32. To install on Debian: npm run test:tools');
    expect(status).toBe(1);
  });

  test('root installs its package, and no other', () => {
    const { status, stdout } = run(INSTALL, { lacking: ['qemu-riscv32', 'cc', 'gcc'], CI: 'true' });
    expect(stdout).toMatch(/was given update.*was given install -y -qq --no-install-recommends gcc qemu-user\n$/s);
    expect(status).toBe(0);
    expect(run(INSTALL, { lacking: [] }).output).not.toContain('apt-get');
  });

  test('another user is told what to run', () => {
    const { status, output } = run(INSTALL, { lacking: ['clang'], uid: 1000 });
    expect(output).toBe(
      'Not on PATH: clang. To install on Debian: sudo apt-get install --no-install-recommends clang\n',
    );
    expect(status).toBe(0);
  });

  test('an install that fails stops only CI', () => {
    const failing = { lacking: ['clang'], APT_STATUS: '100' };
    expect([run(INSTALL, failing).status, run(INSTALL, { ...failing, CI: 'true' }).status]).toEqual([0, 1]);
  });
});
