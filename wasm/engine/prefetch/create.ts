import { PrefetcherCode } from '../../../src/engine/codes/settings';
import { CacheSpec } from '../cache/spec';
import { Markov } from './markov';
import { NextLine } from './next-line';
import { Prefetcher } from './prefetcher';
import { StreamBuffers } from './stream';
import { Stride } from './stride';

export function createPrefetcher(cache: CacheSpec): Prefetcher {
  switch (cache.prefetch.kind) {
    case PrefetcherCode.Stream:
      return new StreamBuffers(cache);
    case PrefetcherCode.Stride:
      return new Stride(cache);
    case PrefetcherCode.Markov:
      return new Markov(cache);
    default:
      return new NextLine(cache);
  }
}
