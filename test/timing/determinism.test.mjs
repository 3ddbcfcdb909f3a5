import fc from 'fast-check';
import { expect, test } from 'vitest';
import { clockFor, playToEnd, tapeOf, withHitsReported, withHitsUnreported } from '../support/clock-tape.mjs';
import { inspect, reportOf, simulate } from '../support/run.mjs';
import { crowdedRuns, pipelineRuns, timedRuns } from '../support/timed-runs.mjs';
import { skipIfRefused } from '../support/topologies.mjs';

const RUNS = [
  ['any machine', timedRuns],
  ['a machine full of buffers', crowdedRuns],
  ['a pipeline', pipelineRuns],
];
const sliceLengths = fc.oneof(fc.constant(1), fc.integer({ min: 2, max: 20 }));
/** A fifth of the usual number, since each case runs several times. */
const options = { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 5) };

test.each(RUNS)('on %s, no observer and no length of batch changes a figure', (_, runs) =>
  fc.assert(
    fc.asyncProperty(runs, sliceLengths, async ({ untimed, config, trace }, batchLength) => {
      await skipIfRefused(untimed);
      const unwatched = await reportOf(config, trace);
      expect((await simulate(config, trace)).report).toEqual(unwatched);
      expect((await inspect(config, trace, { batchLength })).report).toEqual(unwatched);
    }),
    options,
  ),
);

test.each(RUNS)('on %s, every event has the same time however the clock is told of the records', (_, runs) =>
  fc.assert(
    fc.asyncProperty(runs, sliceLengths, async ({ untimed, config, trace }, sliceLength) => {
      await skipIfRefused(untimed);
      const tape = await tapeOf(config, trace);
      fc.pre(tape !== null);
      const timesOf = (told, length) => playToEnd(clockFor(told), told, 0, length);
      const whole = timesOf(tape, 4096);
      for (const told of [tape, withHitsReported(tape), withHitsUnreported(tape)])
        expect(timesOf(told, sliceLength)).toEqual(whole);
    }),
    options,
  ),
);

test('of the buffers that can drain in the same cycle, the one nearer the core goes first', async () => {
  const config = {
    core: { model: 'overlapped', storeBuffer: 4 },
    caches: {
      L1: { size: 64, line: 16, writeAllocate: false, writeBuffer: 2 },
      L2: { size: 128, line: 16, latency: 2, writeBuffer: 2 },
    },
    memory: { latency: 8 },
  };
  const trace =
    'R40 R20 W80 R90 W90 W50 W0 W50 W10 W20 I10 W40 W70 I70 W40 W40 W20 W70 W20 R70 W40 W80 W70 W40 W40 W50 W70 W10 W0 R40'
      .split(' ')
      .map((record) => `${record[0]} 0x${record.slice(1)} 4`);
  for (const batchLength of [1, 2, 3, 7, 30])
    expect((await inspect(config, trace, { batchLength })).report.timing.cycles).toBe(73);
});

test('a miss far ahead in the trace does not change a hit across two lines of a shared first cache', async () => {
  const config = {
    cores: 2,
    core: { model: 'overlapped', window: 1, storeBuffer: 4 },
    caches: { L1: { size: '1k', shared: true, latency: 4 } },
  };
  // The read of the store's own bytes comes once both lines have arrived. The last record is beyond the lookahead.
  const trace = ['0 R 0x3c 8', '0 W 0x3c 8', '0 R 0x3c 8', ...Array(17_000).fill('0 R 0x0 4'), '1 R 0x200 4'];
  const tape = await tapeOf(config, trace);
  const [short, long] = [100, 6000].map((length) => playToEnd(clockFor(tape), tape, 0, length).statistics);
  expect(short).toEqual(long);
});
