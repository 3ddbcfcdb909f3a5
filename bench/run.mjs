// npm run bench: see docs/performance.md.
import os from 'node:os';
import { isDeepStrictEqual } from 'node:util';
import { race, runDinero, runHitmap } from './contenders.mjs';
import { printTable } from './table.mjs';
import { tracesOf } from './traces.mjs';

const CONFIG = 'bench/three-levels.hitmap.yaml';
const dineroBinary = process.env.DINERO;

const rows = [];
for (const [name, program] of Object.entries({ 'Matrix product': 'matrix', 'Pointer chase': 'chase' })) {
  const { lackey, xdin } = await tracesOf(program);
  const { hitmap, onLackey, dinero } = race({
    hitmap: () => runHitmap(CONFIG, xdin),
    onLackey: () => runHitmap(CONFIG, lackey),
    dinero: () => dineroBinary && runDinero(dineroBinary, xdin),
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

console.log(`${os.cpus()[0].model}, ${os.availableParallelism()} cores, Node.js ${process.versions.node}\n`);
printTable(rows);
if (!dineroBinary) console.log('Set DINERO to the path of a Dinero IV binary to time it as well.');
