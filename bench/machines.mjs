// The machines of the speed table: three-levels.hitmap.yaml, each with one change, and Dinero IV's options for it.

const EVERY_CACHE = { L1I: 'l1-i', L1D: 'l1-d', L2: 'l2-u', L3: 'l3-u' };
export const policyEverywhere = (policy) =>
  Object.keys(EVERY_CACHE).map((cache) => `caches.${cache}.replacement=${policy}`);

/** One with no `dinero` has something that Dinero IV lacks, so Dinero IV runs the plain machine beside it. */
export const MACHINES = {
  LRU: { set: [], dinero: [] },
  FIFO: {
    set: [...policyEverywhere('fifo'), 'rules.shadow=fifo'],
    dinero: Object.values(EVERY_CACHE).flatMap((cache) => [`-${cache}repl`, 'f']),
  },
  'Write-through L1D': { set: ['caches.L1D.write=through'], dinero: ['-l1-dwback', 'n'] },
  'Tagged next-line prefetch': {
    set: ['caches.L1D.prefetch={kind: next-line, trigger: tagged}'],
    dinero: ['-l1-dfetch', 't'],
  },
  'LRU with `warmup: 1000`': { set: ['warmup=1000'] },
  'PLRU with two TLBs': {
    set: [...policyEverywhere('plru'), 'tlbs={ITLB: {entries: 64, ways: 4}, DTLB: {entries: 64, ways: 4}}'],
  },
  'Inclusive SRRIP L3': { set: ['caches.L3.replacement=srrip', 'caches.L3.inclusion=inclusive'] },
};

export const setOptions = (assignments) => assignments.flatMap((assignment) => ['--set', assignment]);
