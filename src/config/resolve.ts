import type { Region } from '../base/address';
import { LIMITS } from '../base/limits';
import { InputError, type Problem } from '../base/problem';
import { formatCount, printable, quoted } from '../base/words';
import type { CacheSpec, Holds, Machine, Rules } from '../engine/machine';
import type { ReadSettings } from '../trace/source';
import { resolveGeometry } from './geometry';
import { DEFAULT_RULES, RULE_BUNDLES } from './rules';
import type { CacheInput, ConfigInput } from './schema';
import { type ConfigNode, type Path, placeAt } from './tree';

/** Everything that a run needs besides its trace. Plain data, so it can go to a worker. */
export interface Config {
  machine: Machine;
  warmup: number;
  regions: Region[];
  traceFormat?: string;
}

export function readSettingsOf({ traceFormat, machine }: Config): ReadSettings {
  return { format: traceFormat, coreIds: machine.coreIds };
}

export type Complain = (code: string, path: Path, message: string) => void;

const SIDE_ORDER: Holds[] = ['instructions', 'data', 'both'];

/** Fills in defaults, and checks what the schema cannot: how keys fit together. */
export function resolveConfig(input: ConfigInput, root: ConfigNode): Config {
  const problems: Problem[] = [];
  const complain: Complain = (code, path, message) =>
    problems.push({ severity: 'error', code, message, ...placeAt(root, path) });

  const cacheInputs = presentEntries(input.caches);
  if (cacheInputs.length === 0) {
    complain('no-caches', ['caches'], 'A config needs at least one cache, as in "caches: { L1: { size: 1 KiB } }"');
  }
  const caches = cacheInputs.flatMap(([name, cache]) => resolveCache(name, cache, input, complain) ?? []);
  checkHierarchy(caches, complain);
  if (problems.length > 0) throw new InputError(problems);

  caches.sort((a, b) => a.level - b.level || SIDE_ORDER.indexOf(a.holds) - SIDE_ORDER.indexOf(b.holds));
  const latency = input.memory?.latency ?? 100;
  return {
    machine: {
      coreIds: [0],
      caches,
      rules: resolveRules(input.rules),
      memory: { latency, writeLatency: input.memory?.writeLatency ?? latency },
    },
    warmup: input.warmup ?? 0,
    regions: presentEntries(input.regions).map(([name, range]) => ({ name, ...range })),
    traceFormat: input.traceFormat,
  };
}

function presentEntries<Value>(map: Record<string, Value | undefined> = {}): [string, Value][] {
  return Object.entries(map).filter((entry): entry is [string, Value] => entry[1] !== undefined);
}

function resolveRules(input: ConfigInput['rules'] = {}): Rules {
  const { like, ...own } = typeof input === 'string' ? { like: input } : input;
  return { ...DEFAULT_RULES, ...(like && RULE_BUNDLES[like]), ...Object.fromEntries(presentEntries(own)) };
}

function resolveCache(name: string, cache: CacheInput, config: ConfigInput, complain: Complain): CacheSpec | undefined {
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
    complain('geometry', [...path, geometry.key], geometry.message);
    return undefined;
  }
  return {
    name,
    level,
    holds: cache.holds ?? (sideInName === '' ? 'both' : sideInName.toUpperCase() === 'I' ? 'instructions' : 'data'),
    ...geometry,
    line,
    replacement: cache.replacement ?? 'lru',
    seed: cache.seed ?? config.seed ?? 1,
    write: cache.write ?? 'back',
    writeAllocate: cache.writeAllocate ?? true,
    latency: cache.latency ?? 1,
  };
}

function checkHierarchy(caches: CacheSpec[], complain: Complain): void {
  let lines = 0;
  for (const [index, { name, level, holds, sets, ways }] of caches.entries()) {
    const twin = caches
      .slice(0, index)
      .find((other) => other.level === level && (other.holds === holds || [other.holds, holds].includes('both')));
    if (twin && level > 0) {
      const side = [holds, twin.holds].find((held) => held !== 'both') ?? 'instructions and data';
      complain(
        'same-level',
        ['caches', name],
        `${twin.name} already holds ${side} at level ${level}; change level or holds`,
      );
    }
    lines += sets * ways;
    if (lines > LIMITS.simulatedLines) {
      const limit = formatCount(LIMITS.simulatedLines);
      complain(
        'limit',
        ['caches', name],
        `With ${name} the caches hold ${formatCount(lines)} lines, over the limit of ${limit}`,
      );
      return;
    }
  }
}
