// Random machines with many cores, and traces in which the cores meet.
import fc from 'fast-check';
import { cacheSettings, loopsOf, mostly, oneOf, rules } from './arbitraries.mjs';
import { load, problemsOf } from './run.mjs';

export const PROTOCOLS = ['msi', 'mesi', 'mosi', 'moesi', 'dragon'];

const level = fc.record({
  settings: cacheSettings,
  isSplit: mostly(false, true),
  widens: oneOf(0, 0, 1, 1, 2),
  doublesLine: mostly(false, false, true),
  inclusion: oneOf('non-inclusive', 'non-inclusive', 'inclusive', 'inclusive', 'exclusive', 'semi-exclusive'),
});

function cachesOf(levels, cores) {
  const caches = {};
  let [shared, line] = [1, 8];
  levels.forEach(({ settings, isSplit, widens, doublesLine, inclusion }, index) => {
    if (index > 0 || widens === 2) shared = Math.min(cores, shared * 2 ** (index > 0 ? widens : 1));
    if (index > 0 && doublesLine) line *= 2;
    const cache = {
      ...settings,
      sets: Math.min(settings.sets, 3),
      shared,
      line,
      inclusion: index > 0 ? inclusion : undefined,
    };
    for (const side of isSplit ? 'ID' : ['']) caches[`L${index + 1}${side}`] = cache;
  });
  return caches;
}

/** Some of these are impossible, and are refused. */
export const topologies = fc
  .record({
    cores: oneOf(1, 2, 3, 4, 4, 6, 8, 40),
    levels: fc.array(level, { minLength: 1, maxLength: 4 }),
    coherence: fc.record({ protocol: oneOf(...PROTOCOLS), by: oneOf('snooping', 'directory') }),
    rules,
  })
  .map(({ cores, levels, coherence, rules }) => ({
    traceFormat: 'native',
    cores,
    coherence,
    rules: { ...rules, straddle: 'split', writebacks: 'propagate' },
    caches: cachesOf(levels, cores),
  }));

export async function skipIfRefused(config) {
  const problems = await problemsOf(load(config));
  if (problems.some(({ code }) => !['inclusion', 'coherence-line'].includes(code)))
    throw new Error(problems[0].message);
  fc.pre(problems.length === 0);
}

/** `core` is still to be taken modulo the number of cores. */
export function sharedTraces(...operations) {
  const address = fc.noBias(fc.nat(27)).map((word) => BigInt(4 * word));
  return loopsOf(
    fc.record({
      core: fc.noBias(fc.nat(119)),
      operation: oneOf(...operations),
      address,
      size: mostly(4, 1, 8, 16, 32),
    }),
  );
}

export const onCores = (records, cores) =>
  records.map((record) => ({ ...record, core: (record.core % Math.min(cores, 8)) * (cores > 8 ? 5 : 1) }));
