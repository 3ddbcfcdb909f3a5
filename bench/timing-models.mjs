import { IN_THE_ENGINE, race, runHitmap, THREE_LEVELS } from './contenders.mjs';
import { tracesOf } from './traces.mjs';

const OVERLAPPED = [
  'core.model=overlapped',
  'caches.L1D.mshrs=8',
  'caches.L1D.writeBuffer=4',
  'memory.dram={}',
].flatMap((assignment) => ['--set', assignment]);

export async function timingModels() {
  const rows = [];
  for (const [name, program] of Object.entries({ 'Matrix product': 'matrix', 'Pointer chase': 'chase' })) {
    const { xdin } = await tracesOf(program);
    const { kernel, blocking, overlapped } = await race({
      kernel: () => runHitmap(THREE_LEVELS, xdin),
      blocking: () => runHitmap(THREE_LEVELS, xdin, ...IN_THE_ENGINE),
      overlapped: () => runHitmap(THREE_LEVELS, xdin, ...OVERLAPPED),
    });
    rows.push({
      Trace: name,
      Blocking: `${blocking.seconds.toFixed(2)} s`,
      'Overlapped, with DRAM': `${overlapped.seconds.toFixed(2)} s`,
      Ratio: `${(overlapped.seconds / blocking.seconds).toFixed(2)}×`,
      'To the kernel': `${(overlapped.seconds / kernel.seconds).toFixed(2)}×`,
    });
  }
  return rows;
}
