import { race, runHitmap, THREE_LEVELS } from './contenders.mjs';
import { setOptions } from './machines.mjs';
import { dealtToCores, PROGRAMS, tracesOf } from './traces.mjs';

const FOUR_CORES = setOptions(['cores=4', 'coherence=mesi', 'caches.L3.shared=true']);

export async function manyCores() {
  const rows = [];
  for (const [name, program] of Object.entries(PROGRAMS)) {
    const { xdin } = await tracesOf(program);
    const dealt = await dealtToCores(xdin, `${program}-4-cores.trace`, 4);
    const { one, four } = await race({
      one: () => runHitmap(THREE_LEVELS, xdin),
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
