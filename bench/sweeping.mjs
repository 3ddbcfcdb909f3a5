// 32 configs of a lone L1D: one sweep, against a run of Dinero IV for each, two at a time.
import { spawn, spawnSync } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { classesInDinero } from './contenders.mjs';
import { tracesOf } from './traces.mjs';

const SIZES = ['1k', '2k', '4k', '8k', '16k', '32k', '64k', '128k'];
const WAYS = [1, 2, 4, 8];

function sweep(trace) {
  const varied = [`caches.L1D.size=${SIZES}`, `caches.L1D.ways=${WAYS}`].flatMap((each) => ['--vary', each]);
  const args = ['dist/cli.js', 'sweep', 'bench/lone-cache.hitmap.yaml', trace, '--json', ...varied];
  const points = JSON.parse(spawnSync(process.execPath, args, { encoding: 'utf8' }).stdout);
  return points
    .map(({ report }) => report.caches.L1D.classes)
    .map(({ cold, capacity, conflict }) => [cold, capacity, conflict]);
}

async function dineroRuns(binary, trace) {
  const waiting = SIZES.flatMap((size) =>
    WAYS.map((ways) => `-l1-dsize ${size} -l1-dbsize 64 -l1-dassoc ${ways} -l1-dccc -informat D`),
  ).entries();
  const classes = [];
  async function work() {
    for (const [point, options] of waiting) {
      const input = openSync(trace, 'r');
      [classes[point]] = classesInDinero(
        await text(spawn(binary, options.split(' '), { stdio: [input, 'pipe', 'ignore'] }).stdout),
      );
      closeSync(input);
    }
  }
  await Promise.all([work(), work()]);
  return classes;
}

async function fastestOf(rounds, run) {
  const results = [];
  for (let round = 0; round < Number(process.env.ROUNDS ?? rounds); round++) {
    const started = performance.now();
    results.push({ classes: await run(), seconds: (performance.now() - started) / 1000 });
  }
  return results.sort((a, b) => a.seconds - b.seconds)[0];
}

export async function sweeping() {
  const { xdin } = await tracesOf('matrix');
  const ours = await fastestOf(3, () => sweep(xdin));
  const theirs = process.env.DINERO && (await fastestOf(3, () => dineroRuns(process.env.DINERO, xdin)));
  if (theirs && JSON.stringify(theirs.classes) !== JSON.stringify(ours.classes))
    throw new Error('Dinero IV gives other miss classes');
  return [
    {
      Configs: ours.classes.length,
      'hitmap sweep': `${ours.seconds.toFixed(2)} s`,
      'Dinero IV, two at a time': theirs && `${theirs.seconds.toFixed(2)} s`,
      'Speed-up': theirs && `${(theirs.seconds / ours.seconds).toFixed(1)}×`,
    },
  ];
}
