import { PROGRAMS, runnerOn, traceOf } from './programs.mjs';

const POLICIES = ['mh-fifo', 'sh-fifo', 'cb-fifo', 'lru'];
const SHAPES = [4, 8, 16].flatMap((kib) => [8, 16, 32].map((ways) => ({ size: `${kib} KiB`, ways, line: 32 })));

/** The mean, and the largest, of the programs' reductions in misses from FIFO. */
export async function study() {
  const reductions = SHAPES.map(() => POLICIES.map(() => []));
  for (const program of Object.keys(PROGRAMS)) {
    const run = runnerOn(await traceOf(program));
    for (const [row, shape] of SHAPES.entries()) {
      const missesOf = async (replacement) => (await run({ ...shape, replacement })).caches.L1D.misses;
      const fifo = await missesOf('fifo');
      for (const [column, policy] of POLICIES.entries())
        reductions[row][column].push(100 * (1 - (await missesOf(policy)) / fifo));
    }
  }
  const cell = (values) =>
    `${Math.round(values.reduce((sum, value) => sum + value) / values.length)} (${Math.round(Math.max(...values))})`;
  return SHAPES.map(({ size, ways }, row) => ({
    Cache: `${size}, ${ways} ways`,
    ...Object.fromEntries(POLICIES.map((policy, column) => [policy, cell(reductions[row][column])])),
  }));
}
