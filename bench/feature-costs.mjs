// What a run costs with one feature more, as a multiple of the same run without it.
import { race, runHitmap, THREE_LEVELS, timed } from './contenders.mjs';
import { setOptions } from './machines.mjs';
import { inNativeFormat, PROGRAMS, tracesOf, withSourceLines } from './traces.mjs';

/** Where Valgrind puts a program, its heap and libraries, and its stack. Every record is in one of them. */
const REGIONS = 'regions={program: 0x0-0x4000000, heap: 0x4000000-0x1000000000, stack: 0x1000000000-0x2000000000}';

const piped = (trace) =>
  timed('sh', ['-c', 'cat "$1" | "$2" dist/cli.js run "$3" - --json', 'sh', trace, process.execPath, THREE_LEVELS]);

async function costsOn(program) {
  const { xdin, lackey } = await tracesOf(program);
  const [own, all] = [await withSourceLines(xdin, program, false), await withSourceLines(xdin, program, true)];
  const run =
    (trace, ...changes) =>
    () =>
      runHitmap(THREE_LEVELS, trace, ...setOptions(changes));
  const { onXdin, onNative, ...features } = await race(
    {
      onXdin: run(xdin),
      onNative: run(await inNativeFormat(xdin, program)),
      'A pipe': () => piped(xdin),
      'Three regions': run(xdin, REGIONS),
      'Source lines for its own code': run(own),
      'Source lines for its libraries too': run(all),
      '`rules: cachegrind`': run(xdin, 'rules=cachegrind'),
      "Lackey's text": run(lackey),
    },
    5,
  );
  const baselineOf = (name) => (name.startsWith('Source') ? onNative : onXdin);
  return Object.entries(features).map(([name, { seconds }]) => [name, seconds / baselineOf(name).seconds]);
}

export async function featureCosts() {
  const rows = {};
  for (const [column, program] of Object.entries(PROGRAMS))
    for (const [name, ratio] of await costsOn(program))
      (rows[name] ??= { With: name })[column] = `${ratio.toFixed(2)}×`;
  return Object.values(rows);
}
