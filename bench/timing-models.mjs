import { race, runHitmap, THREE_LEVELS } from './contenders.mjs';
import { setOptions } from './machines.mjs';
import { PROGRAMS, tracesOf } from './traces.mjs';

const OVERLAPPED = setOptions([
  'core.model=overlapped',
  'caches.L1D.mshrs=8',
  'caches.L1D.writeBuffer=4',
  'memory.dram={}',
]);

export async function timingModels() {
  const rows = [];
  for (const [name, program] of Object.entries(PROGRAMS)) {
    const { xdin } = await tracesOf(program);
    const { blocking, overlapped } = await race({
      blocking: () => runHitmap(THREE_LEVELS, xdin),
      overlapped: () => runHitmap(THREE_LEVELS, xdin, ...OVERLAPPED),
    });
    rows.push({
      Trace: name,
      Blocking: `${blocking.seconds.toFixed(2)} s`,
      'Overlapped, with DRAM': `${overlapped.seconds.toFixed(2)} s`,
      Ratio: `${(overlapped.seconds / blocking.seconds).toFixed(2)}×`,
    });
  }
  return rows;
}
