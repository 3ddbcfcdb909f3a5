import { isDeepStrictEqual } from 'node:util';
import { race, runDinero, runHitmap, THREE_LEVELS } from './contenders.mjs';
import { MACHINES, setOptions } from './machines.mjs';
import { PROGRAMS, tracesOf } from './traces.mjs';

/** Where Dinero IV has the same machine, the two must also give the same classes of miss. */
async function cellOf(binary, xdin, { set, dinero }) {
  const { ours, theirs } = await race(
    {
      ours: () => runHitmap(THREE_LEVELS, xdin, ...setOptions(set)),
      theirs: () => binary && runDinero(binary, xdin, dinero),
    },
    5,
  );
  const own = `${ours.seconds.toFixed(2)} s, ${Math.round(ours.megabytes)} MB`;
  if (!theirs) return own;
  if (dinero && !isDeepStrictEqual(ours.classes, theirs.classes)) {
    process.exitCode = 1;
    return `DIFFERENT: ${JSON.stringify([ours.classes, theirs.classes])}`;
  }
  return `${(theirs.seconds / ours.seconds).toFixed(1)}× (${own})`;
}

export async function againstDinero() {
  const binary = process.env.DINERO;
  if (!binary) console.log('Set DINERO to the path of a Dinero IV binary to time it as well.\n');
  const rows = [];
  for (const [name, machine] of Object.entries(MACHINES)) {
    const row = { Config: name };
    for (const [column, program] of Object.entries(PROGRAMS))
      row[column] = await cellOf(binary, (await tracesOf(program)).xdin, machine);
    rows.push(row);
  }
  return rows;
}
