import { importSource } from '../scripts/import-source.mjs';
import { race, runHitmap, THREE_LEVELS } from './contenders.mjs';
import { policyEverywhere, setOptions } from './machines.mjs';
import { PROGRAMS, tracesOf } from './traces.mjs';

const { POLICIES } = await importSource('src/engine/replacement/index.ts');

export async function policySpeeds() {
  const rows = POLICIES.map(({ name }) => ({ Policy: name }));
  for (const [name, program] of Object.entries(PROGRAMS)) {
    const { xdin } = await tracesOf(program);
    const run = (policy) => runHitmap(THREE_LEVELS, xdin, ...setOptions(policyEverywhere(policy)));
    const fastest = await race(Object.fromEntries(rows.map(({ Policy }) => [Policy, () => run(Policy)])), 3);
    for (const row of rows) row[name] = `${(fastest[row.Policy].seconds / fastest.lru.seconds).toFixed(2)}×`;
  }
  return rows;
}
