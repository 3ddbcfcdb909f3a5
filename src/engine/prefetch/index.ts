import { markov } from './markov';
import { nextLine } from './next-line';
import type { PrefetcherDefinition } from './prefetcher';
import { stream } from './stream';
import { stride } from './stride';

export const PREFETCHERS: readonly PrefetcherDefinition[] = [nextLine, stream, stride, markov];

export function prefetcherNamed(name: string): PrefetcherDefinition {
  const prefetcher = PREFETCHERS.find((candidate) => candidate.name === name);
  if (!prefetcher) throw new Error(`There is no prefetcher called ${name}`);
  return prefetcher;
}
