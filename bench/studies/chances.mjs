import { readFileSync } from 'node:fs';
import { Outcome, outcomeOf } from '../../src/engine/result';
import { bytesTrace } from '../../src/host/node/trace-files';
import { runnerOn, traceOf } from './programs.mjs';

const [FIRST_RECORD, RECORDS] = [1_000_000, 200_000];

/** Each record's value, as the mean over some runs. */
async function meanOf(run, caches, valueOf) {
  const means = new Float64Array(RECORDS);
  for (const cache of caches) {
    await run(cache, {
      afterSlice({ batch, from, to, results }) {
        for (let index = from; index < to; index++)
          means[batch.lines[index] - 1] += valueOf(results, index) / caches.length;
      },
    });
  }
  return means;
}

const isHit = ({ results }, index) => Number(outcomeOf(results[index]) === Outcome.Hit);
const total = (values) => values.reduce((sum, value) => sum + value, 0);

/** How far each way of finding hit chances is from the mean of 500 runs, in percentage points a record. */
export async function study() {
  const rows = [];
  for (const program of ['gzip', 'perl']) {
    const lines = readFileSync(await traceOf(program), 'latin1')
      .split('\n')
      .slice(FIRST_RECORD, FIRST_RECORD + RECORDS);
    const run = runnerOn(bytesTrace(Buffer.from(lines.join('\n')), program));
    for (const ways of [2, 8, 64]) {
      const cache = { size: '4 KiB', line: 32, ways, replacement: 'random' };
      const byRuns = (count, firstSeed) =>
        meanOf(
          run,
          Array.from({ length: count }, (_, index) => ({ ...cache, seed: firstSeed + index })),
          isHit,
        );
      const byEstimate = (epsilon) =>
        meanOf(run, [{ ...cache, epsilon }], ({ hitChances }, index) => hitChances[index]);
      const [truth, plain] = [await byRuns(500, 1), await byEstimate(0)];
      const errorOf = (chances) =>
        ((100 * total(chances.map((chance, index) => Math.abs(chance - truth[index])))) / RECORDS).toFixed(2);
      rows.push({
        Trace: program,
        Ways: ways,
        Plain: errorOf(plain),
        'ε = 0.01': errorOf(await byEstimate(0.01)),
        'ε = 0.1': errorOf(await byEstimate(0.1)),
        '5 runs': errorOf(await byRuns(5, 1001)),
        '50 runs': errorOf(await byRuns(50, 2001)),
        'Misses, 500 runs': Math.round(RECORDS - total(truth)),
        'Misses, plain': Math.round(RECORDS - total(plain)),
      });
    }
  }
  return rows;
}
