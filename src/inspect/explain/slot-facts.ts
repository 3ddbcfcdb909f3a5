// What only some caches know of a slot.
import type { Cache } from '../../engine/cache/cache';
import { EquippedCache } from '../../engine/equipped-cache';

export type SubblockState = 'invalid' | 'valid' | 'dirty';

export function isUnusedPrefetch(cache: Cache, slot: number): boolean {
  return cache instanceof EquippedCache && cache.prefetch !== null && cache.prefetch.untouched[slot] !== 0;
}

export function holdsAll(cache: Cache, high: number, low: number, size: number): boolean {
  return !(cache instanceof EquippedCache) || cache.holdsAll(high, low, size);
}

export function subblockStates(cache: Cache, slot: number): SubblockState[] | undefined {
  if (!(cache instanceof EquippedCache) || cache.subblocks === null) return undefined;
  const valid = cache.subblocks.valid[slot];
  const dirty = cache.contents.dirty[slot] === 0 ? 0 : cache.subblocks.written[slot];
  return Array.from({ length: cache.spec.line / cache.spec.subblock }, (_, index) =>
    (dirty >>> index) & 1 ? 'dirty' : (valid >>> index) & 1 ? 'valid' : 'invalid',
  );
}
