import type { Region } from '../base/address';
import { LIMITS } from '../base/limits';
import { InputError, type Problem } from '../base/problem';
import { printable, quoted } from '../base/words';
import type { CacheSpec, Holds, Machine, Rules } from '../engine/machine';
import { coreIdOf } from '../trace/core-names';
import type { ReadSettings } from '../trace/decoder';
import { resolveGeometry } from './geometry';
import { checkHierarchy, type Complain } from './hierarchy-checks';
import { DEFAULT_RULES, RULE_BUNDLES } from './rules';
import type { CacheInput, ConfigInput } from './schema';
import { type ConfigNode, placeAt } from './tree';

/** Everything that a run needs besides its trace. Plain data, so it can go to a worker. */
export interface Config {
  machine: Machine;
  warmup: number;
  regions: Region[];
  traceFormat?: string;
}

export function readSettingsOf({ traceFormat, machine }: Config): ReadSettings {
  return { format: traceFormat, coreIds: machine.coreIds, addressBits: machine.addressBits };
}

const SIDE_ORDER: Holds[] = ['instructions', 'data', 'both'];

/** Fills in defaults, and checks what the schema cannot: how keys fit together. */
export function resolveConfig(input: ConfigInput, root: ConfigNode): Config {
  const problems: Problem[] = [];
  const complain: Complain = (code, path, message, replacements) =>
    problems.push({ severity: 'error', code, message, replacements, ...placeAt(root, path) });

  const cacheInputs = presentEntries(input.caches);
  if (cacheInputs.length === 0) {
    complain('no-caches', ['caches'], 'A config needs at least one cache, as in "caches: { L1: { size: 1 KiB } }"');
  }
  const coreIds = resolveCores(input.cores, complain);
  const caches = cacheInputs.flatMap(
    ([name, cache]) => resolveCache(name, cache, { ...input, cores: coreIds.length }, complain) ?? [],
  );
  caches.sort((a, b) => a.level - b.level);
  const coherence = typeof input.coherence === 'string' ? { protocol: input.coherence } : input.coherence;
  const latency = input.memory?.latency ?? 100;
  const machine: Machine = {
    coreIds,
    addressBits: input.addressBits ?? 64,
    coherence: { protocol: 'mesi', by: 'snooping', latency: 20, ...Object.fromEntries(presentEntries(coherence)) },
    caches,
    rules: resolveRules(input.rules),
    memory: { latency, writeLatency: input.memory?.writeLatency ?? latency },
  };
  if (problems.length === 0) checkHierarchy(machine, complain);
  if (problems.length > 0) throw new InputError(problems);
  // Only now, so that of two caches that clash the one written later is blamed.
  caches.sort((a, b) => a.level - b.level || SIDE_ORDER.indexOf(a.holds) - SIDE_ORDER.indexOf(b.holds));
  return {
    machine,
    warmup: input.warmup ?? 0,
    regions: presentEntries(input.regions).map(([name, range]) => ({ name, ...range })),
    traceFormat: input.traceFormat,
  };
}

function presentEntries<Value>(map: Record<string, Value | undefined> = {}): [string, Value][] {
  return Object.entries(map).filter((entry): entry is [string, Value] => entry[1] !== undefined);
}

function resolveCores(cores: ConfigInput['cores'] = 1, complain: Complain): string[] {
  if (typeof cores === 'number') return Array.from({ length: cores }, (_, core) => String(core));
  const ids = cores.map((name) => coreIdOf(String(name)));
  const repeat = ids.findIndex((id, index) => ids.indexOf(id) < index);
  if (repeat >= 0) complain('same-core', ['cores', String(repeat)], `Core ${ids[repeat]} is listed twice`);
  return ids;
}

function resolveRules(input: ConfigInput['rules'] = {}): Rules {
  const { like, ...own } = typeof input === 'string' ? { like: input } : input;
  return { ...DEFAULT_RULES, ...(like && RULE_BUNDLES[like]), ...Object.fromEntries(presentEntries(own)) };
}

function resolveCache(
  name: string,
  cache: CacheInput,
  config: ConfigInput & { cores: number },
  complain: Complain,
): CacheSpec | undefined {
  const path = ['caches', name];
  if (/^(memory|coherence)( reads| writes)?$/.test(name) || printable(name) !== name) {
    complain('bad-name', path, `${quoted(name)} cannot name a cache; choose a name such as L2`);
    return undefined;
  }
  const [, levelInName = '', sideInName = ''] = /^L(\d+)([ID]?)$/i.exec(name) ?? [];
  const level = cache.level ?? Number(levelInName);
  if (level < 1 || level > LIMITS.levels) {
    complain(
      'no-level',
      path,
      `${name} needs a level from 1 to ${LIMITS.levels}: add "level: 1", or use a name like L1D or L2`,
    );
  }
  const line = cache.line ?? config.line ?? 64;
  const geometry = resolveGeometry(name, cache, line);
  if ('message' in geometry) {
    complain('geometry', [...path, geometry.key], geometry.message, geometry.values?.map(String));
    return undefined;
  }
  return {
    name,
    level,
    holds: cache.holds ?? (sideInName === '' ? 'both' : sideInName.toUpperCase() === 'I' ? 'instructions' : 'data'),
    sharedBy: Math.min(config.cores, cache.shared === true ? Infinity : cache.shared || 1),
    inclusion: cache.inclusion ?? 'non-inclusive',
    ...geometry,
    line,
    replacement: cache.replacement ?? 'lru',
    seed: cache.seed ?? config.seed ?? 1,
    write: cache.write ?? 'back',
    writeAllocate: cache.writeAllocate ?? true,
    latency: cache.latency ?? 1,
  };
}
