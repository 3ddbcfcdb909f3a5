// From a C file to the table of its lines: compiling, running, writing the trace and simulating it.
import { mkdirSync } from 'node:fs';
import { hasPrograms } from '../test/support/programs.mjs';
import { race, timed } from './contenders.mjs';

export async function capturing() {
  const capture = (compiler) => () => {
    const args = [
      'capture',
      '-o',
      '.cache/bench/captured.trace',
      'examples/programs/matrix-ijk.c',
      '--compiler',
      compiler,
    ];
    const { seconds, output } = timed(process.execPath, ['dist/cli.js', ...args]);
    return { seconds, records: /[\d,]+(?= records)/.exec(output[1])[0] };
  };
  mkdirSync('.cache/bench', { recursive: true });
  const compilers = ['gcc', 'clang'].filter((compiler) => hasPrograms(compiler));
  const fastest = await race(Object.fromEntries(compilers.map((compiler) => [compiler, capture(compiler)])), 5);
  return Object.entries(fastest).map(([compiler, { seconds, records }]) => ({
    Compiler: compiler,
    Records: records,
    'Command to result': `${seconds.toFixed(2)} s`,
  }));
}
