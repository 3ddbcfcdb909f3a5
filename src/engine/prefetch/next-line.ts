import { Operation } from '../../trace/records';
import type { CacheSpec } from '../machine';
import type { Demand, Prefetcher, PrefetcherDefinition, PrefetchSettings, PrefetchTarget } from './prefetcher';

class NextLine implements Prefetcher {
  constructor(
    private readonly settings: PrefetchSettings,
    private readonly cache: CacheSpec,
    private readonly target: PrefetchTarget,
  ) {}

  afterDemand({ kind, high, low, isMiss, isFirstUse }: Demand): void {
    const { trigger, lineEnd, distance, degree } = this.settings;
    const isTriggered = trigger === 'always' || isMiss || (trigger === 'tagged' && isFirstUse);
    if (!isTriggered || kind === Operation.Write) return;
    const { line, subblock } = this.cache;
    const start = low & -line;
    for (let ahead = distance; ahead < distance + degree; ahead++) {
      const offset = low - start + ahead * subblock;
      if (offset >= line && lineEnd === 'stop') return;
      this.target.intoWays(high, start, lineEnd === 'wrap' ? offset % line : offset);
    }
  }

  saveState(): void {
    // It has none.
  }
}

export const nextLine: PrefetcherDefinition = {
  name: 'next-line',
  fetches: 'the lines, or sub-blocks, that follow a read or a fetch',
  defaults: { trigger: 'always', distance: 1, degree: 1, lineEnd: 'cross' },
  ignoresPlainHits: ({ trigger }) => trigger !== 'always',
  summary: ({ trigger }) => (trigger === 'miss' ? 'on a miss' : trigger),
  bits: ({ trigger }, { sets, ways, line, subblock }) => (trigger === 'tagged' ? (sets * ways * line) / subblock : 0),
  create: (settings, cache, target) => new NextLine(settings, cache, target),
};
