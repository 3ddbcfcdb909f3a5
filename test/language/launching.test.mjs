import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { joinWords, readEnvFile, splitWords, withoutRedirection } from '../../src/language/command-words';
import { isNativeLaunch, readLaunchEntry } from '../../src/language/launch-entry';

describe('typed arguments', () => {
  test.each([String.raw`a  'b c' "d \" \e" f\ g`, `--name="it's" '' x"y"'z'`])(
    '%s is split as sh splits it',
    (text) => {
      const bySh = execFileSync('sh', ['-c', `printf '%s\\0' ${text}`], { encoding: 'utf8' });
      expect(splitWords(text)).toEqual(bySh.split('\0').slice(0, -1));
    },
  );

  test('are never expanded', () => {
    expect(splitWords('$HOME *.c `id` ;')).toEqual(['$HOME', '*.c', '`id`', ';']);
  });

  test('come back as they were shown', () => {
    const word = fc.string({ unit: fc.constantFrom(...` \t'"\\$a=`) });
    fc.assert(fc.property(fc.array(word), (words) => void expect(splitWords(joinWords(words))).toEqual(words)));
  });

  test('may name the input', () => {
    expect(withoutRedirection(['-n', '<', 'in.txt', '3'])).toEqual({ args: ['-n', '3'], input: 'in.txt' });
    expect(withoutRedirection(['<in.txt'])).toEqual({ args: [], input: 'in.txt' });
    expect(withoutRedirection(['<b>', 'a<b'])).toEqual({ args: ['<b>', 'a<b'] });
  });

  test.each([
    ['"a b', 'is not closed'],
    ['a <', 'No file follows'],
    ['a > out.txt', 'needs a shell'],
  ])('%s is refused', (text, reason) => expect(() => withoutRedirection(splitWords(text))).toThrow(reason));
});

test('an envFile has comments, quotes and exports', () => {
  const text = '# A=0\r\nA=1\r\nexport B = "two words"\n\nC=\'x=y\'\nD=\n';
  expect(readEnvFile(text)).toEqual({ A: '1', B: 'two words', C: 'x=y', D: '' });
});

describe('a launch configuration', () => {
  const VALUES = { workspaceFolder: '/my work', 'env:N': '3' };
  const read = (entry) => readLaunchEntry(entry, async (variable) => VALUES[variable]);
  const [program, data] = ['${workspaceFolder}/app', '${workspaceFolder}/data'];

  test.each([
    { type: 'cppdbg', program, args: [data, '<', 'in'], environment: [{ name: 'N', value: '${env:N}=' }] },
    { type: 'lldb', program, args: data, stdio: ['in', null, null], env: { N: '${env:N}=' } },
    { type: 'lldb-dap', program, args: [data], stdio: ['in'], env: ['N=${env:N}='] },
    { type: 'gdb', target: program, arguments: `${data} < in`, env: { N: '3=' } },
  ])('of $type gives the program and how to start it', async (entry) => {
    expect(isNativeLaunch({ ...entry, name: 'a', request: 'launch' })).toBe(true);
    expect(await read({ ...entry, cwd: '${workspaceFolder}', preLaunchTask: 'make' })).toEqual({
      program: '/my work/app',
      args: ['/my work/data'],
      input: 'in',
      cwd: '/my work',
      env: { N: '3=' },
      buildTask: 'make',
    });
  });

  test('is not offered if it attaches, or is of another language', () => {
    expect(isNativeLaunch({ name: 'a', type: 'cppdbg', request: 'attach' })).toBe(false);
    expect(isNativeLaunch({ name: 'a', type: 'node', request: 'launch' })).toBe(false);
  });

  test('is refused for a variable with no value, unless only the debugger would use it', async () => {
    await expect(read({ program: '${file}' })).rejects.toThrow('${file} has no value');
    expect(await read({ program: 'a', miDebuggerPath: '${command:find}' })).toMatchObject({ program: 'a' });
  });
});
