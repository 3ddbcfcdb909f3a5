// What the engine simulates: a config with every default filled in and every shorthand spelt out. Plain data.

export type Holds = 'instructions' | 'data' | 'both';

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
  /** The number by which traces name each core. */
  coreIds: number[];
  /** Upper levels first. */
  caches: CacheSpec[];
  rules: Rules;
  memory: { latency: number; writeLatency: number };
}

export const sizeOf = ({ sets, ways, line }: CacheSpec): number => sets * ways * line;

/** Indexes into `caches` of those that hold one side, from the top down. */
export function pathOf(caches: readonly CacheSpec[], side: 'instructions' | 'data'): number[] {
  return caches.flatMap(({ holds }, index) => (holds === side || holds === 'both' ? [index] : []));
}

export function setOf({ sets, line }: CacheSpec, address: bigint): number {
  return Number((address / BigInt(line)) % BigInt(sets));
}
