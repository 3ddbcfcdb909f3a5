import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { BIN, folderWith } from '../support/command-line.mjs';

// Three misses in four accesses.
const FILES = {
  config: 'trace: trace\nregions: { my.array: 0x0-0x40 }\ncaches: { L1: { size: 128 } }\n',
  trace: 'R 0x0\nR 0x80\nR 0x0\nR 0x1\n',
  long: 'R 0x0\nR 0x80\n'.repeat(20_000),
};

describe('--expect', () => {
  test.each([
    ['caches.L1.misses<4', 0, ''],
    ['caches.L1.misses < 3', 1, 'Expected caches.L1.misses < 3, but it is 3'],
    ['caches.L1.missRate<=75%', 0, ''],
    ['trace.missRate<70%', 1, 'but it is 75%'],
    ['cores[0].hits>=1', 0, ''],
    ['cores.0.hits>1', 1, 'but it is 1'],
    ['regions.my.array.misses==2', 0, ''],
    ['timing.cycles!=1,000', 0, ''],
    ['caches.L1.mpki<5', 1, 'has no value'],
    ['coherence.messages.total<4', 2, 'this run has no coherence'],
    ['caches.L1.mises<4', 2, 'did you mean "misses"?'],
    ['caches.L1.classes<4', 2, 'is not a number; it has cold'],
    ['caches.constructor.length<4', 2, 'has no "constructor"'],
  ])('%s exits with %i, after the report', (condition, status, words) => {
    const run = folderWith(FILES).hitmap([
      'run',
      'config',
      '--json',
      '--expect',
      'trace.records=4',
      '--expect',
      condition,
    ]);
    expect(run).toMatchObject({ status, stderr: words && expect.stringContaining(words) });
    expect(JSON.parse(run.stdout).trace.misses).toBe(3);
  });

  test.each(['misses', 'caches.L1.misses<', 'caches.L1.misses<1,5', '<3', 'caches.L1.misses<5%'])(
    '%s is refused before the run',
    (condition) => {
      expect(folderWith(FILES).hitmap(['run', 'config', '--expect', condition])).toMatchObject({
        status: 2,
        stdout: '',
      });
    },
  );
});

describe.runIf(existsSync('/dev/full'))('in a shell', () => {
  function shell(script) {
    const { pathOf, list } = folderWith(FILES);
    const hitmap = `hitmap() { "${process.execPath}" "${BIN}" "$@"; }`;
    return {
      ...spawnSync('bash', ['-c', `${hitmap}; set -o pipefail; ${script}`], { cwd: pathOf(''), encoding: 'utf8' }),
      files: list(),
    };
  }

  test.each(['explain config long', 'convert long'])('%s ends quietly when its reader has seen enough', (command) => {
    expect(shell(`hitmap ${command} | head -1`)).toMatchObject({
      status: 0,
      stderr: '',
      stdout: expect.stringMatching(/^.+\n$/),
    });
  });

  test('a closed pipe does not hide a failed --expect', () => {
    expect(shell("hitmap run config --expect 'trace.misses<1' | true").status).toBe(1);
  });

  test.each(['run config > /dev/full', 'run config --log /dev/full', '--help > /dev/full'])(
    '%s says that the disk is full',
    (command) => {
      expect(shell(`hitmap ${command}`)).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/^[^\n]*The disk is full\n$/),
      });
    },
  );

  test('/dev/stdout and /dev/stderr add to a file that they lead to, and a trace on standard input is not overwritten', () => {
    const { stdout } = shell(
      '(echo before; hitmap convert trace -o /dev/stdout; hitmap convert trace -o /dev/stderr) >> out 2>&1; cat out',
    );
    expect(stdout).toBe(`before\n${FILES.trace}${FILES.trace}`);
    expect(shell('hitmap run config - --log trace < trace; cat trace').stdout).toBe(FILES.trace);
  });

  test.runIf(process.platform === 'linux')(
    'a limit on the address space changes neither the report nor the status',
    () => {
      const command = "hitmap run config - --json --expect 'caches.L1.misses<3' < trace";
      const [limited, free] = [shell(`ulimit -v 4000000; ${command}`), shell(command)];
      expect([limited.status, JSON.parse(limited.stdout).caches.L1.misses]).toEqual([1, 3]);
      expect(limited.stdout).toBe(free.stdout);
    },
  );

  test('an export that does not fit leaves nothing', () => {
    const { status, stderr, files } = shell("trap '' XFSZ; ulimit -f 8; hitmap run config --html page.html");
    expect([status, stderr, files]).toEqual([
      2,
      expect.stringContaining('page.html: error'),
      Object.keys(FILES).sort(),
    ]);
  });
});

test('no name steers the terminal, in any output', () => {
  const name = '\x1b[2J\x9b\u202e';
  const { hitmap } = folderWith({
    config: JSON.stringify({ regions: { [`a${name}`]: '0x0-0x100' }, caches: { L1: { size: 64 } } }),
    [`t${name}`]: `region b${name} 0x100 0x200\nmark ${name}\nR 0\nR 100\nR 0\n`,
  });
  for (const command of [['run'], ['run', '--json'], ['run', '--csv'], ['run', '--cost'], ['explain'], ['check']]) {
    const { status, stdout, stderr } = hitmap([...command, 'config', `t${name}`]);
    expect([command, status, [...'\x1b\x9b\u202e'].filter((control) => (stdout + stderr).includes(control))]).toEqual([
      command,
      0,
      [],
    ]);
  }
});

test('explain gives every record of a line', () => {
  const { stdout } = folderWith({ ...FILES, list: '0\n3, 180, 2\n' }).hitmap('explain config list 2');
  expect(stdout.match(/^Line .*?:/gm)).toEqual([1, 2, 3].map((nth) => `Line 2, record ${nth} of 3:`));
});
