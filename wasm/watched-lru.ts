// plain-lru.ts with its watchers compiled in.
export * from './plain-lru';
export { cellsOf, fateCount, fateIndexes, fates, firstRecord, siteCount, sites } from './watching';
export { watchCache, watchMemory } from './watching';
