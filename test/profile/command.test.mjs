// @module-tag valgrind
// @module-tag gcc
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdirSync, readdirSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { exampleText, lineOf } from '../support/capture.mjs';
import { BIN } from '../support/command-line.mjs';
import { project } from '../support/profile.mjs';
import { requireProgram } from '../support/programs.mjs';

const ECHO = `#include <stdio.h>
#include <stdlib.h>
int main(int count, char **words) {
  for (int byte; (byte = getchar()) != EOF;) putchar(byte);
  printf("|%s|%s\\n", words[1], getenv("WORD"));
}`;
const FILL = 'volatile int a[1000];\nint main(void) {\n  for (int i = 0; i < 1000; i++) a[i] = i;\n';

test('the program gets the input, arguments and environment, and no trace is left', () => {
  const { hitmap, profile, list } = project({ 'a.c': ECHO });
  const words = ['--flags=-O2', '--time', 'a.c', '--', '$(touch x) --json'];
  expect(hitmap(['profile', ...words], 'in', { WORD: 'w' }).stdout).toMatch(
    /^in\|\$\(touch x\) --json\|w\na.c: .*The real program took/s,
  );
  expect(profile(words, 'in', { WORD: 'w' })).toMatchObject({
    stderr: 'in|$(touch x) --json|w\n',
    report: { profile: { nativeSeconds: expect.any(Number) } },
  });
  expect(list()).toEqual(['a.c']);
});

test("sources get the user's flags and -g, and nothing else", () => {
  const { profile, read, pathOf } = project({
    'a.c': `${FILL}}`,
    spy: '#!/bin/sh\necho "$@" >> calls\nexec gcc "$@"\n',
  });
  chmodSync(pathOf('spy'), 0o755);
  expect(profile('--flags=-O1 a.c', '', { CC: './spy -std=c11' }).stderr).toBe('');
  expect(new Set(read('calls').match(/(?<!\S)-\S+/g))).toEqual(new Set(['-std=c11', '-g', '-O1', '-c', '-o']));
  expect(profile('a.c').stderr).toContain('built with no optimisation');
});

test('a baseline gives each line its change across an edit, and a budget can be held', () => {
  const [slow, fast] = ['matrix-ijk', 'matrix-ikj'].map(exampleText);
  const { profile, hitmap, pathOf } = project({ 'a.c': slow });
  writeFileSync(pathOf('before.json'), JSON.stringify(profile('--flags=-O2 a.c').report));
  writeFileSync(pathOf('a.c'), `// Two more\n// lines\n${slow}`);
  const [moved] = profile('--flags=-O2 --baseline before.json a.c').report.source.lines;
  expect(moved).toMatchObject({ baseline: { line: lineOf(slow, '* B[k][j]') }, change: { accesses: 0 } });

  const budget = 'profile --no-findings --flags=-O2 --baseline before.json --expect baseline.ratio.misses<0.5 a.c';
  expect(hitmap(budget).status).toBe(1);
  writeFileSync(pathOf('a.c'), fast);
  expect(hitmap(budget)).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Change +−[\d,]+ cycles/m) });
});

test('the terminal ranks one trip to memory above several hits in L2', () => {
  const text = `volatile char near[65536], far[1 << 20];
int main(void) {
  for (int i = 0; i < 40 * 65536; i += 64) near[i % 65536];
  for (int i = 0; i < 1 << 20; i += 64) far[i];
}`;
  const { hitmap, profile } = project({ 'a.c': text });
  expect(
    profile('--flags=-O2 a.c')
      .report.source.lines.slice(0, 2)
      .map(({ line }) => line),
  ).toEqual([3, 4]);
  expect(
    hitmap('profile --flags=-O2 a.c')
      .stdout.match(/a\.c:\d/g)
      .slice(0, 2),
  ).toEqual(['a.c:4', 'a.c:3']);
});

test('the page has the whole run', () => {
  const { profile, read } = project({ 'a.c': `${FILL}}` });
  profile('--flags=-O2 --html a.html a.c');
  expect(read('a.html')).toMatch(/wholeRun.*a\[i\] = i/s);
});

test('an interrupt ends the program, and leaves nothing', async () => {
  const { pathOf } = project({
    'a.c':
      '#include <stdio.h>\n#include <unistd.h>\nint main(void) { printf("%d\\n", getpid()); fflush(stdout); for (;;); }',
  });
  mkdirSync(pathOf('tmp'));
  const child = spawn(process.execPath, [BIN, 'profile', 'a.c'], {
    cwd: pathOf('.'),
    env: { ...process.env, TMPDIR: pathOf('tmp') },
  });
  await once(child.stdout, 'data');
  child.kill('SIGINT');
  // The pipes close only once the program has gone too.
  expect(await once(child, 'close')).toEqual([130, null]);
  expect(readdirSync(pathOf('tmp'))).toEqual([]);
});

describe('when it goes wrong', () => {
  test.each([
    ['a crash', '*(volatile int *)0 = 1;', [], 2, /crashed with a segmentation fault/],
    ['a trap', '__builtin_trap();', [], 2, /crashed with .*SIG(ILL|TRAP)/],
    ['no end', 'for (;;);', ['--time-limit', '4'], 2, /had not ended after the time limit of 4 s/],
    ['the cap', 'for (;;) a[0];', ['--max-records', '1,000,000'], 0, /stopped at the cap of 1,000,000 records/],
    ['a failing status', 'return 3;', [], 0, /ended with status 3/],
    ['another program', 'execl("/bin/true", "true", 0);', [], 0, /replaced itself with another program/],
    ['a child', 'if (fork() == 0) for (int i = 0; i < 1000; i++) a[i] = 0;', [], 0, /started other processes/],
  ])('%s is said, and what came before is kept', (_, ending, options, status, message) => {
    const result = project({ 'a.c': `#include <unistd.h>\n${FILL}${ending}\n}` }).hitmap([
      'profile',
      '--json',
      '--flags=-O2 -w',
      'a.c',
      ...options,
    ]);
    expect(result).toMatchObject({ status, stderr: expect.stringMatching(message) });
    const { warnings, source } = JSON.parse(result.stdout);
    expect(warnings).toEqual([expect.stringMatching(message)]);
    expect(source.lines.find(({ line }) => line === 4).accesses).toBeGreaterThanOrEqual(1000);
  });

  test.each([
    [
      'int main(void) { __asm__("vpxord %zmm0, %zmm0, %zmm0"); }',
      [],
      /uses AVX-512, which Valgrind cannot run.*-march=x86-64-v3/,
    ],
    [
      'int main(void) {\n  retrn 0;\n  wile;\n}',
      [],
      /a\.c:2:3: error: a\.c did not compile.*a\.c:3:3: error: a\.c did not/s,
    ],
    ['int main(void) {}', ['--set', 'caches.L1D.replacement=opt'], /opt must know the future/],
    [
      'int main(void) {}',
      ['--set', 'core.model=overlapped', '--marks'],
      /restricted only where each access has a fixed cost/,
    ],
    ['int main(void) {}', ['--html', 'a.c'], /would overwrite/],
    ['int main(void) {}', ['--baseline', 'none.json'], /none.json/],
    ['int main(void) {}', ['data'], /arguments go after --/],
  ])('%j %j is refused', (text, options, message) => {
    const { hitmap } = project({ 'a.c': text, data: '' });
    expect(hitmap(['profile', 'a.c', ...options])).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });

  test('a program with no debug information still has its totals', () => {
    const { run, profile } = project({ 'a.c': `${FILL}}` });
    run('gcc -O2 a.c -o a');
    const { report } = profile('a');
    expect(report.warnings).toEqual([expect.stringContaining('build it with -g')]);
    expect([report.source.lines, report.regions.a.records]).toEqual([[], 1000]);
  });

  /** A PATH with the compiler's tools, and with `valgrind` as this script, if there is one. */
  function machineWith(script) {
    const folder = project({
      'a.c': `${FILL}}`,
      'usr/bin/.keep': '',

      ...(script && { 'usr/bin/valgrind': `#!/bin/sh\n${script}\n` }),
    });
    for (const name of ['cc', 'gcc', 'as', 'ld', 'nm', 'addr2line'])
      symlinkSync(requireProgram(name), folder.pathOf(`usr/bin/${name}`));
    if (script) chmodSync(folder.pathOf('usr/bin/valgrind'), 0o755);
    folder.run('gcc -g -O2 a.c -o a');
    return { ...folder, env: { PATH: folder.pathOf('usr/bin'), XDG_CACHE_HOME: folder.pathOf('cache') } };
  }

  test('without Valgrind, sources get the recorder, and the report says what that cannot see', () => {
    const { profile, hitmap, env } = machineWith();
    expect(profile('a.c', '', env).report).toMatchObject({
      profile: { recordedBy: 'recorder' },
      regions: { a: { records: 1000 } },
      warnings: [
        expect.stringMatching(/Valgrind is not installed.*apt install valgrind/),
        expect.stringContaining('cannot see local arrays'),
      ],
    });
    expect(hitmap('profile a', '', env)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('apt install valgrind'),
    });
  });

  test("without Valgrind's headers, an executable runs under Lackey", () => {
    const { profile, env } = machineWith(`exec ${requireProgram('valgrind')} "$@"`);
    expect(profile('a', '', env).report).toMatchObject({
      profile: { recordedBy: 'lackey' },
      regions: { a: { records: 1000 } },
      warnings: [expect.stringContaining('has no headers'), expect.stringContaining('names no heap block')],
    });
  });

  test("Valgrind's own failure is not laid on the program", () => {
    const complain =
      'for word; do case $word in --log-file=*) echo "valgrind: the impossible happened" > ${word#*=};; esac; done; exit 1';
    const { hitmap, env, pathOf } = machineWith(complain);
    for (const name of ['include', 'lib', 'lib64'])
      symlinkSync(path.resolve(realpathSync(requireProgram('valgrind')), '../..', name), pathOf(`usr/${name}`));
    const { status, stderr } = hitmap('profile a', '', env);
    expect([status, stderr]).toEqual([
      2,
      expect.stringContaining('Valgrind could not start the program (valgrind: the impossible happened)'),
    ]);
    expect(readdirSync(pathOf('cache/hitmap'))).toEqual([expect.stringMatching(/^tool-\w+-amd64-linux$/)]);
  });
});
