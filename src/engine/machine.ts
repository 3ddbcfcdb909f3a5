// What the engine simulates: a config with every default filled in and every shorthand spelt out. Plain data.

export type Side = 'instructions' | 'data';
export type Holds = Side | 'both';

export interface Rules {
  evict: 'after-fetch' | 'before-fetch';
  fullLineWrite: 'no-fetch' | 'fetch';
  flushAtEnd: boolean;
  straddle: 'split' | 'ignore' | 'whole';
  modify: 'read-write' | 'read';
  writebacks: 'propagate' | 'silent';
  shadow: 'lru' | 'fifo';
}

export interface CacheSpec {
  name: string;
  level: number;
  holds: Holds;
  /** Cores that share each instance: 1 for a private cache. Never more than the machine has. */
  sharedBy: number;
  inclusion: 'non-inclusive' | 'inclusive' | 'exclusive' | 'semi-exclusive';
  sets: number;
  ways: number;
  line: number;
  replacement: string;
  seed: number;
  write: 'back' | 'through';
  writeAllocate: boolean;
  latency: number;
}

export interface Machine {
  /** How traces name each core: a number, or a word in lower case. */
  coreIds: string[];
  addressBits: number;
  coherence: { protocol: string; by: 'snooping' | 'directory'; latency: number };
  /** Upper levels first. */
  caches: CacheSpec[];
  rules: Rules;
  memory: { latency: number; writeLatency: number };
}

export const sizeOf = ({ sets, ways, line }: CacheSpec): number => sets * ways * line;

/** Indexes into `caches` of those that hold one side, from the top down. */
export function pathOf(caches: readonly CacheSpec[], side: Side): number[] {
  return caches.flatMap(({ holds }, index) => (holds === side || holds === 'both' ? [index] : []));
}

export function setOf({ sets, line }: CacheSpec, address: bigint): number {
  return Number((address / BigInt(line)) % BigInt(sets));
}
