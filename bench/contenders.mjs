// Whole-process runs of Hitmap and of Dinero IV.
import { spawnSync } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';

export const THREE_LEVELS = 'bench/three-levels.hitmap.yaml';

/** Node.js reads these certificates at every start, which takes tens of milliseconds, and Hitmap uses no network. */
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

export function timed(command, args, input = 'ignore') {
  const started = performance.now();
  const child = spawnSync(command, args, {
    stdio: [input, 'pipe', 'pipe', 'pipe'],
    encoding: 'utf8',
    env,
    maxBuffer: 2 ** 26,
  });
  const seconds = (performance.now() - started) / 1000;
  if (child.status !== 0) throw new Error(`${command} failed: ${child.error?.message ?? child.stderr}`);
  return { seconds, output: child.output };
}

export function runHitmap(config, trace, ...options) {
  const args = ['--require', './bench/peak-memory.cjs', 'dist/cli.js', 'run', config, trace, '--json', ...options];
  const { seconds, output } = timed(process.execPath, args);
  const report = JSON.parse(output[1]);
  const classes = Object.values(report.caches).map(({ classes }) => [classes.cold, classes.capacity, classes.conflict]);
  return { seconds, classes, report, megabytes: (Number(output[3]) * 1024) / 1e6 };
}

const DINERO_CACHES = { 'l1-i': ['32k', 8], 'l1-d': ['32k', 8], 'l2-u': ['256k', 8], 'l3-u': ['8m', 16] };

/** The caches of three-levels.hitmap.yaml, with miss classes on. */
export function runDinero(binary, trace, changes = []) {
  const args = Object.entries(DINERO_CACHES).flatMap(([cache, [size, ways]]) =>
    `-${cache}size ${size} -${cache}bsize 64 -${cache}assoc ${ways} -${cache}ccc`.split(' '),
  );
  const input = openSync(trace, 'r');
  const { seconds, output } = timed(binary, [...args, ...changes, '-informat', 'D'], input);
  closeSync(input);
  return { seconds, classes: classesInDinero(output[1]) };
}

/** Cold, capacity and conflict misses, for each cache in its output. */
export function classesInDinero(output) {
  const rows = output.matchAll(/Compulsory misses\s+(\d+).*?Capacity misses\s+(\d+).*?Conflict misses\s+(\d+)/gs);
  return [...rows].map((row) => row.slice(1).map(Number));
}

/** Runs the contenders in turn and returns each one's fastest run, since other load on the machine only ever adds time. */
export async function race(contenders, usualRounds = 9) {
  const fastest = {};
  for (let round = 0; round < Number(process.env.ROUNDS ?? usualRounds); round++) {
    for (const [name, run] of Object.entries(contenders)) {
      const result = await run();
      if (result && !(fastest[name]?.seconds < result.seconds)) fastest[name] = result;
    }
  }
  return fastest;
}
