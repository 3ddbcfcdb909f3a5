// Random timed machines, each with a trace. `untimed` is the same machine without its timing keys.
import fc from 'fast-check';
import {
  configsOf,
  equippedSettings,
  learning,
  loopsOf,
  mostly,
  nativeLine,
  nextLine,
  oneOf,
  stream,
  traces,
} from './arbitraries.mjs';
import { add, andi, base, beq, div, image, lb, loop, lw, mul, nop, sb, sw, times } from './riscv.mjs';
import { timings, withTimings } from './timings.mjs';
import { equippedTopologies, onCores, sharedTraces } from './topologies.mjs';

export const TLBS = {
  tlbs: { TLB: { entries: 2, page: 32 }, STLB: { entries: 3, page: 32, latency: 2, shared: true } },
  pageWalk: { reads: 2, latency: 3 },
};

const oneCore = fc.tuple(configsOf(equippedSettings(nextLine, stream, learning)), traces);
const manyCores = fc
  .tuple(
    equippedTopologies,
    sharedTraces('read', 'read', 'write', 'write', 'fetch', 'modify', 'read', 'write', 'flush'),
  )
  .map(([config, records]) => [config, onCores(records, config.cores)]);

/** Any machine, with any timing keys, and a trace for it. */
export const timedRuns = fc
  .tuple(fc.oneof(oneCore, manyCores), timings, mostly({}, TLBS))
  .map(([[drawn, records], timing, translation]) => {
    const untimed = { ...drawn, ...translation };
    return { untimed, config: withTimings(untimed, timing), trace: records.map(nativeLine) };
  });

const register = fc.integer({ min: 2, max: 6 });
const offset = fc.nat(255).map((word) => 4 * word);
const instruction = fc.oneof(
  ...[add, mul, div].map((op) => fc.tuple(register, register, register).map((operands) => [op(...operands)])),
  ...[lw, lb, sw, sb].map((op) => fc.tuple(register, offset).map(([own, by]) => [op(own, 1, by)])),
  fc.tuple(register, fc.nat(7)).map(([own, mask]) => [andi(own, 31, mask), beq(own, 0, 8), nop]),
);
const small = (most) => fc.integer({ min: 1, max: most });
const pipelines = fc.oneof(
  fc.record({
    model: fc.constant('in-order'),
    stages: fc.constantFrom(5, 6),
    forwarding: fc.boolean(),
    mispredict: small(5),
  }),
  fc.record({
    model: fc.constant('out-of-order'),
    width: small(5),
    issueQueue: small(9),
    reorderBuffer: small(40),
    loadStoreQueue: small(9),
  }),
);
const cache = fc.record(
  {
    sets: small(4),
    ways: small(2),
    latency: fc.nat(3),
    mshrs: small(3),
    banks: fc.constantFrom(1, 2),
    writeBuffer: small(2),
    victim: small(2),
    write: fc.constant('through'),
    writeAllocate: fc.boolean(),
    prefetch: fc.constantFrom('next-line', 'stream', 'stride'),
    clock: fc.constant('700 MHz'),
  },
  { requiredKeys: ['sets'] },
);
const pipelineMachines = fc.record({
  line: fc.constantFrom(2, 16, 64),
  caches: fc.oneof(fc.record({ L1: cache }), fc.record({ L1I: cache, L1D: cache, L2: cache })),
  memory: fc.constantFrom(
    { latency: 9 },
    { latency: 20, arbiter: 'instructions', bus: 8 },
    { dram: { bank: 7, data: 3 } },
  ),
  tlbs: fc.constantFrom({}, { TLB: { entries: 2, page: 256 } }),
  warmup: fc.constantFrom(0, 0, 7, 30),
});

export const pipelineRuns = fc
  .tuple(pipelineMachines, pipelines, fc.nat(2), fc.array(instruction, { minLength: 6, maxLength: 25 }))
  .map(([machine, core, storeBuffer, body]) => ({
    untimed: { ...machine, core: { clock: '1 GHz' } },
    config: { ...machine, core: { ...core, storeBuffer, clock: '1 GHz' } },
    trace: image(
      [base(1), ...loop(12, body.flat())],
      times(256, (word) => word % 3),
    ),
  }));

const crowdedRecord = fc.record({
  core: fc.noBias(fc.nat(2)),
  operation: oneOf('write', 'write', 'write', 'read', 'fetch', 'modify'),
  address: fc.noBias(fc.nat(9)).map((line) => BigInt(16 * line + 12)),
  size: mostly(4, 8),
});

/** Every level has a buffer and short latencies, so that many events fall in the same cycle. */
export const crowdedRuns = fc
  .tuple(mostly(1, 3), mostly('overlapped', 'blocking'), fc.boolean(), small(3), small(8), loopsOf(crowdedRecord))
  .map(([cores, model, writeAllocate, writeBuffer, latency, records]) => {
    const config = {
      cores,
      traceFormat: 'native',
      core: { model, storeBuffer: 4 },
      caches: {
        L1: { size: 64, line: 16, writeAllocate, writeBuffer },
        L2: { size: 128, line: 16, latency: 2, writeBuffer, shared: true },
      },
      memory: { latency },
    };
    return { untimed: config, config, trace: onCores(records, cores).map(nativeLine) };
  });
