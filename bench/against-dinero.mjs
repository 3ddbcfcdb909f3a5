import { isDeepStrictEqual } from 'node:util';
import { race, runDinero, runHitmap, THREE_LEVELS } from './contenders.mjs';
import { MACHINES, setOptions } from './machines.mjs';
import { PROGRAMS, tracesOf } from './traces.mjs';

/** Every run on a trace is in one race, so that a busy minute slows no row more than another. */
function raceOn(binary, xdin) {
  const contenders = Object.entries(MACHINES).flatMap(([name, { set, dinero }]) => [
    [name, () => runHitmap(THREE_LEVELS, xdin, ...setOptions(set))],
    [`Dinero IV, ${name}`, () => binary && dinero && runDinero(binary, xdin, dinero)],
  ]);
  return race(Object.fromEntries(contenders));
}

/** Where Dinero IV has the same machine, the two must also give the same classes of miss. */
function cellOf(fastest, name) {
  const [ours, same] = [fastest[name], fastest[`Dinero IV, ${name}`]];
  const theirs = same ?? fastest['Dinero IV, LRU'];
  const own = `${ours.seconds.toFixed(2)} s, ${Math.round(ours.megabytes)} MB`;
  if (same && !isDeepStrictEqual(ours.classes, same.classes)) {
    process.exitCode = 1;
    return `DIFFERENT: ${JSON.stringify([ours.classes, same.classes])}`;
  }
  return theirs ? `${(theirs.seconds / ours.seconds).toFixed(1)}× (${own})` : own;
}

export async function againstDinero() {
  const binary = process.env.DINERO;
  if (!binary) console.log('Set DINERO to the path of a Dinero IV binary to time it as well.\n');
  const rows = Object.keys(MACHINES).map((name) => ({ Config: name }));
  for (const [column, program] of Object.entries(PROGRAMS)) {
    const fastest = await raceOn(binary, (await tracesOf(program)).xdin);
    for (const row of rows) row[column] = cellOf(fastest, row.Config);
  }
  return rows;
}
