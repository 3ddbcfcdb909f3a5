/** What each cycle of a pipeline goes to. */
export const enum Stall {
  None,
  Fill,
  Fetch,
  Mispredict,
  LoadUse,
  Dependence,
  Arithmetic,
  Data,
  FullQueues,
}

/** Indexed by `Stall`. */
export const STALL_NAMES = [
  'retiring',
  'pipeline fill',
  'instruction fetch',
  'mispredicts',
  'load-use',
  'dependences',
  'multiply and divide',
  'data access',
  'full queues',
];
