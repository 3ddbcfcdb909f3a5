import type { CacheSpec } from '../machine';
import { policyNamed } from '.';
import { Future } from './next-use-table';

/** The future of every cache and TLB whose policy looks ahead. It outlives the rehearsals that fill it. */
export class Foresight {
  private readonly futures = new Map<CacheSpec, Map<number, Future>>();

  futureOf(spec: CacheSpec, firstCore: number): Future | undefined {
    if (!policyNamed(spec.replacement).looksAhead) return undefined;
    const byCore = this.futures.get(spec) ?? new Map<number, Future>();
    const future = byCore.get(firstCore) ?? new Future(spec);
    this.futures.set(spec, byCore.set(firstCore, future));
    return future;
  }

  /** `rehearse` runs the trace through a machine that has been built with this foresight. */
  async learn(specs: CacheSpec[], rehearse: () => Promise<unknown>): Promise<void> {
    const futures = specs.flatMap((spec) => [...(this.futures.get(spec)?.values() ?? [])]);
    for (const future of futures) future.isLearning = true;
    await rehearse();
    for (const future of futures) Object.assign(future, { isLearning: false, isKnown: true });
  }
}
