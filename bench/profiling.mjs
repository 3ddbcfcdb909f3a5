// From the command to the table of a program's lines, beside Cachegrind.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { race, timed } from './contenders.mjs';

const OWN_PROGRAMS = 'bench/programs/profiled';
/** Those of the preset `desktop`, without its L2. */
const CACHEGRIND = '--tool=cachegrind --cache-sim=yes --I1=32768,8,64 --D1=32768,8,64 --LL=8388608,16,64'.split(' ');

function built(source) {
  mkdirSync('.cache/bench', { recursive: true });
  const program = `.cache/bench/${path.parse(source).name}`;
  execFileSync(source.endsWith('.c') ? 'cc' : 'c++', ['-O3', '-g', source, '-o', program]);
  return program;
}

function profiled(...args) {
  const { seconds, output } = timed(process.execPath, [
    '--require',
    './bench/peak-memory.cjs',
    'dist/cli.js',
    'profile',
    ...args,
  ]);
  const countAfter = (pattern) => Number(pattern.exec(output[1])[1].replaceAll(',', ''));
  const [accesses, misses] = [/([\d,]+) reads and writes/, /^L1D +\S+ +\S+ +(\S+)/m].map(countAfter);
  return { seconds, accesses, misses, megabytes: (Number(output[3]) * 1024) / 1e6 };
}

function underCachegrind(program) {
  const { seconds, output } = timed('valgrind', [
    ...CACHEGRIND,
    '--cachegrind-out-file=.cache/bench/cachegrind.out',
    program,
  ]);
  return { seconds, misses: Number(/D1 +misses: +([\d,]+)/.exec(output[2])[1].replaceAll(',', '')) };
}

const medianOf = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const millions = (count) => `${(count / 1e6).toFixed(1)} M`;

/** `PROGRAMS` names another folder of sources. */
export async function profiling() {
  const folder = process.env.PROGRAMS ?? OWN_PROGRAMS;
  const [rows, ratios] = [[], []];
  for (const name of readdirSync(folder).sort()) {
    const program = built(path.join(folder, name));
    const { theirs, ours, withFindings } = await race(
      {
        theirs: () => underCachegrind(program),
        ours: () => profiled('--no-findings', program),
        withFindings: () => profiled(program),
      },
      5,
    );
    ratios.push([ours, withFindings].map(({ seconds }) => seconds / theirs.seconds));
    rows.push({
      Program: name,
      Accesses: millions(ours.accesses),
      'L1D misses': ours.misses.toLocaleString('en'),
      "Cachegrind's": theirs.misses.toLocaleString('en'),
      Cachegrind: `${theirs.seconds.toFixed(2)} s`,
      Hitmap: `${ratios.at(-1)[0].toFixed(1)}×`,
      'With findings': `${ratios.at(-1)[1].toFixed(1)}×`,
    });
  }
  const [alone, withFindings] = [0, 1].map((column) => `${medianOf(ratios.map((row) => row[column])).toFixed(1)}×`);
  return [...rows, { Program: 'Median', Hitmap: alone, 'With findings': withFindings }];
}

export function profilingLongRuns() {
  const program = built(`${OWN_PROGRAMS}/two-phases.c`);
  const runs = ['50', '500'].map((rounds) => profiled(program, '--', rounds));
  return runs.map(({ accesses, seconds, megabytes }) => ({
    Accesses: millions(accesses),
    Time: `${seconds.toFixed(1)} s`,
    'Peak memory': `${megabytes.toFixed(0)} MB`,
    'Over the first': `${(megabytes / runs[0].megabytes).toFixed(2)}×`,
  }));
}
