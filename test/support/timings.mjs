// Random timing keys, to lay over a random machine.
import fc from 'fast-check';
import { mostly, oneOf } from './arbitraries.mjs';

const maybe = (...values) => fc.oneof(fc.constant(undefined), oneOf(...values));

const sharedKeys = {
  clock: mostly(undefined, '1 GHz', '4 GHz'),
  banks: maybe(1, 2, 3),
  bus: maybe(4, { width: 2, criticalWordFirst: true }),
  arbiter: mostly(undefined, 'instructions', 'data', 'oldest'),
};

const cacheKeys = fc.record({
  ...sharedKeys,
  missLatency: maybe(0, 3, 30),
  fillLatency: maybe(2),
  mshrs: maybe(1, 1, 2),
  writeBuffer: maybe(1, 3),
});

export const drams = fc.record({
  banks: oneOf(1, 2, 4),
  interleave: oneOf(16, 64),
  rowSize: oneOf(64, 128),
  command: oneOf(0, 1, 2, 3),
  bank: oneOf(3, 5, 10),
  data: oneOf(1, 4, 7),
  scheduler: oneOf('fr-fcfs', 'fcfs'),
  page: mostly('open', 'closed'),
  refresh: maybe({ every: 47, takes: 8 }),
});

export const timings = fc.record({
  caches: fc.array(cacheKeys, { minLength: 8, maxLength: 8 }),
  memory: fc.oneof(
    fc.record({ ...sharedKeys, samePage: maybe({ size: 32 }) }),
    fc.record({ ...sharedKeys, banks: fc.constant(undefined), dram: drams }),
  ),
  core: fc.record({ model: mostly('overlapped', 'blocking'), window: oneOf(1, 2, 5, 16), storeBuffer: maybe(1, 4) }),
});

export function withTimings(config, { caches, memory, core }) {
  const entries = Object.entries(config.caches);
  const feeds = (upper, lower) => upper[1] < lower[1] && (!upper[2] || !lower[2] || upper[2] === lower[2]);
  const timed = entries.map(([name, cache], index) => {
    const { bus, arbiter, ...own } = caches[index];
    return [name, { ...cache, ...own, ...(entries.some(([upper]) => feeds(upper, name)) && { bus, arbiter }) }];
  });
  return {
    ...config,
    caches: Object.fromEntries(timed),
    memory: { ...(!memory.dram && config.memory), ...memory },
    core: { ...core, clock: '3 GHz' },
  };
}
