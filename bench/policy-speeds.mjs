import { importSource } from '../scripts/import-source.mjs';
import { IN_THE_ENGINE, race, runHitmap, THREE_LEVELS } from './contenders.mjs';
import { tracesOf } from './traces.mjs';

const { POLICIES } = await importSource('src/engine/replacement/index.ts');

const KERNEL = 'lru, in the kernel';

const inEveryCache = (policy) =>
  ['L1I', 'L1D', 'L2', 'L3'].flatMap((cache) => ['--set', `caches.${cache}.replacement=${policy}`]);

export async function policySpeeds() {
  const rows = POLICIES.map(({ name }) => ({ Policy: name }));
  const kernel = { Policy: KERNEL };
  for (const [name, program] of Object.entries({ 'Matrix product': 'matrix', 'Pointer chase': 'chase' })) {
    const { xdin } = await tracesOf(program);
    const contenders = rows.map(({ Policy }) => [
      Policy,
      () => runHitmap(THREE_LEVELS, xdin, ...IN_THE_ENGINE, ...inEveryCache(Policy)),
    ]);
    contenders.push([KERNEL, () => runHitmap(THREE_LEVELS, xdin)]);
    const fastest = await race(Object.fromEntries(contenders), 3);
    for (const row of [kernel, ...rows])
      row[name] = `${(fastest[row.Policy].seconds / fastest.lru.seconds).toFixed(2)}×`;
  }
  return [kernel, ...rows];
}
