import { IN_THE_ENGINE, race, runHitmap, THREE_LEVELS } from './contenders.mjs';
import { dealtToCores, tracesOf } from './traces.mjs';

const FOUR_CORES = ['cores=4', 'coherence=mesi', 'caches.L3.shared=true'].flatMap((assignment) => [
  '--set',
  assignment,
]);

export async function manyCores() {
  const rows = [];
  for (const [name, program] of Object.entries({ 'Matrix product': 'matrix', 'Pointer chase': 'chase' })) {
    const { xdin } = await tracesOf(program);
    const dealt = await dealtToCores(xdin, `${program}-4-cores.trace`, 4);
    const { one, four } = await race({
      one: () => runHitmap(THREE_LEVELS, xdin, ...IN_THE_ENGINE),
      four: () => runHitmap(THREE_LEVELS, dealt, ...FOUR_CORES),
    });
    const [oneRate, fourRate] = [one, four].map(({ report, seconds }) => report.trace.records / seconds / 1e6);
    rows.push({
      Trace: name,
      'One core': `${oneRate.toFixed(1)} M records/s`,
      'Four cores, MESI': `${fourRate.toFixed(1)} M records/s`,
      Ratio: (fourRate / oneRate).toFixed(2),
      'Bus requests': ['read', 'readExclusive', 'upgrade'].reduce(
        (sum, kind) => sum + four.report.coherence.messages[kind],
        0,
      ),
      'Coherence misses': four.report.caches.L1D.classes.coherence,
    });
  }
  return rows;
}
