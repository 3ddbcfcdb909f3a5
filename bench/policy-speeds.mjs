import { importSource } from '../scripts/import-source.mjs';
import { race, runHitmap, THREE_LEVELS } from './contenders.mjs';
import { tracesOf } from './traces.mjs';

const { POLICIES } = await importSource('src/engine/replacement/index.ts');

const inEveryCache = (policy) =>
  ['L1I', 'L1D', 'L2', 'L3'].flatMap((cache) => ['--set', `caches.${cache}.replacement=${policy}`]);

export async function policySpeeds() {
  const rows = POLICIES.map(({ name }) => ({ Policy: name }));
  for (const [name, program] of Object.entries({ 'Matrix product': 'matrix', 'Pointer chase': 'chase' })) {
    const { xdin } = await tracesOf(program);
    const contenders = rows.map(({ Policy }) => [Policy, () => runHitmap(THREE_LEVELS, xdin, ...inEveryCache(Policy))]);
    const fastest = race(Object.fromEntries(contenders), 3);
    for (const row of rows) row[name] = `${(fastest[row.Policy].seconds / fastest.lru.seconds).toFixed(2)}×`;
  }
  return rows;
}
