// The two places where requests meet the protocol: on their way in from a core, and on their way out of a domain.
import { highAfter } from '../../base/address';
import { Operation } from '../../trace/records';
import type { CacheView } from '../cache/cache-view';
import type { Level, RequestKind } from '../level';
import type { PrefetchQueue } from '../prefetch/queue';
import { combine, Outcome, type Result, resultOf, Server } from '../result';
import type { Coherence } from './coherence';
import type { Domain } from './domain';

/** Stands between a core and its first cache, where each access is a coherence request or may leave prefetches waiting. */
export class Entrance implements Level {
  private readonly step: number;
  private readonly cacheLineBits: number;

  constructor(
    private readonly coherence: Coherence | null,
    private readonly prefetches: PrefetchQueue | null,
    private readonly cache: CacheView & Level,
  ) {
    this.step = Math.min(cache.spec.line, coherence?.lineSize ?? Infinity) | 0;
    this.cacheLineBits = 31 - Math.clz32(cache.spec.line);
  }

  request(kind: RequestKind, high: number, low: number, size: number): Result {
    const { coherence, cache, step } = this;
    const offset = low & ((1 << this.cacheLineBits) - 1);
    let result = 0;
    for (let done = 0, piece; done < size; done += piece) {
      const pieceHigh = done === 0 ? high : highAfter(high, low, done);
      const pieceLow = (low + done) | 0;
      piece = Math.min(size - done, step - (pieceLow & (step - 1)));
      coherence?.begin(kind === Operation.Write, pieceHigh, pieceLow, piece);
      const next = cache.request(kind, pieceHigh, pieceLow, piece);
      coherence?.end();
      if (this.prefetches !== null) this.runPrefetches(this.prefetches);
      result = done === 0 ? next : combine(result, next, (offset + done) >> this.cacheLineBits);
    }
    return result;
  }

  private runPrefetches(prefetches: PrefetchQueue): void {
    prefetches.run();
    this.coherence?.settleDepartures();
  }
}

export interface BoundaryWiring {
  coherence: Coherence;
  domain: Domain;
  below: Level;
  /** How many cores share `below`. */
  coresBelow: number;
  /** The first inclusive cache from `below` down. */
  inclusiveBelow: Level | undefined;
}

/** Stands between the last cache of a domain and a level that more cores share. */
export class Boundary implements Level {
  constructor(private readonly wiring: BoundaryWiring) {}

  request(kind: RequestKind, high: number, low: number, size: number): Result {
    const { coherence, domain, below, coresBelow, inclusiveBelow } = this.wiring;
    const supplier = kind === Operation.Write ? null : coherence.fetch(domain, coresBelow, high, low);
    if (supplier === null) return below.request(kind, high, low, size);
    // A transfer skips the shared levels, except an inclusive one: that holds the directory.
    inclusiveBelow?.request(kind, high, low, size);
    return resultOf(Outcome.Hit, Server.FirstCore + supplier.firstCore);
  }
}
