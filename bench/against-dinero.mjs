import { isDeepStrictEqual } from 'node:util';
import { race, runDinero, runHitmap, THREE_LEVELS } from './contenders.mjs';
import { tracesOf } from './traces.mjs';

export async function againstDinero() {
  const binary = process.env.DINERO;
  if (!binary) console.log('Set DINERO to the path of a Dinero IV binary to time it as well.\n');
  const rows = [];
  for (const [name, program] of Object.entries({ 'Matrix product': 'matrix', 'Pointer chase': 'chase' })) {
    const { lackey, xdin } = await tracesOf(program);
    const { hitmap, onLackey, dinero } = await race({
      hitmap: () => runHitmap(THREE_LEVELS, xdin),
      dinero: () => binary && runDinero(binary, xdin),
      onLackey: () => runHitmap(THREE_LEVELS, lackey),
    });
    const agrees = !dinero || isDeepStrictEqual(hitmap.classes, dinero.classes);
    if (!agrees) process.exitCode = 1;
    rows.push({
      Trace: name,
      Records: `${(hitmap.report.trace.records / 1e6).toFixed(1)} M`,
      'Hitmap, Lackey': `${onLackey.seconds.toFixed(2)} s`,
      'Hitmap, xdin': `${hitmap.seconds.toFixed(2)} s`,
      'Peak memory': `${Math.round(hitmap.megabytes)} MB`,
      ...(dinero && {
        'Dinero IV': `${dinero.seconds.toFixed(2)} s`,
        'Speed-up': `${(dinero.seconds / hitmap.seconds).toFixed(2)}×`,
        'Miss classes': agrees ? 'equal' : `DIFFERENT: ${JSON.stringify([hitmap.classes, dinero.classes])}`,
      }),
    });
  }
  return rows;
}
