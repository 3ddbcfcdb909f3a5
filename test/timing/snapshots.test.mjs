import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Snapshot } from '../../src/base/snapshot';
import { PREDICTORS } from '../../src/timing/predictors';
import { clockFor, play, playToEnd, tapeOf } from '../support/clock-tape.mjs';
import { deepStateOf } from '../support/deep-state.mjs';
import { addi, andi, base, beq, image, jal, jalr, loop, nop, times } from '../support/riscv.mjs';
import { crowdedRuns, pipelineRuns, timedRuns } from '../support/timed-runs.mjs';
import { skipIfRefused } from '../support/topologies.mjs';

const { numRuns } = fc.readConfigureGlobal();
const fractions = fc.noBias(fc.nat(100)).map((percent) => percent / 100);

/** A snapshot saves only the live part of these arrays. */
function partlyLiveArraysOf({ scheduler: { records, log, pool } }) {
  const { operations, cores, highs, lows, sizes, positions, lengths, facts, links } = records;
  return [
    operations,
    cores,
    highs,
    lows,
    sizes,
    positions,
    lengths,
    facts,
    links,
    log.words,
    ...pool.lists.map(({ words }) => words),
  ];
}

/** Takes a snapshot before each of the records `cuts`, runs to the end, and goes back to each snapshot in turn. */
function expectRestores(tape, cuts) {
  const clock = clockFor(tape);
  const saved = [];
  for (const cut of cuts) {
    play(clock, tape, saved.at(-1)?.cut ?? 0, cut, 1000);
    const skipped = new Set(partlyLiveArraysOf(clock));
    saved.push({
      cut,
      skipped,
      state: deepStateOf(clock, skipped),
      snapshot: new Snapshot(clock, saved.at(-1)?.snapshot),
    });
  }
  const { heard, ...totals } = playToEnd(clock, tape, cuts.at(-1), 1000);

  for (const { cut, skipped, state, snapshot } of saved) {
    // The rest of the run can only come out right if the snapshot has the live part of each.
    for (const array of [...skipped, ...partlyLiveArraysOf(clock)]) array.fill(0x55);
    snapshot.restore();
    expect(snapshot.isComplete).toBe(true);
    expect(deepStateOf(clock, skipped)).toEqual(state);
    const { heard: heardAgain, ...totalsAgain } = playToEnd(clock, tape, cut, 1000);
    expect(totalsAgain).toEqual(totals);
    expect(heardAgain.slice(heardAgain.length - heard.length).join()).toBe(heard.join());
  }
}

test.each([
  ['any machine', timedRuns],
  ['a machine full of buffers', crowdedRuns],
  ['a pipeline', pipelineRuns],
])('on %s, a snapshot puts the whole clock back', (_, runs) =>
  fc.assert(
    fc.asyncProperty(runs, fractions, fractions, async ({ untimed, config, trace }, first, second) => {
      await skipIfRefused(untimed);
      const tape = await tapeOf(config, trace);
      fc.pre(tape !== null);
      expectRestores(
        tape,
        [first * second, second].map((fraction) => Math.floor(fraction * tape.records.length)),
      );
    }),
    { numRuns: Math.ceil(numRuns / 5) },
  ),
);

test('so it does with cores in flight, when the ring of records has wrapped', () =>
  fc.assert(
    fc.asyncProperty(
      timedRuns.filter(
        ({ config, trace }) => config.cores > 1 && config.core.model === 'overlapped' && trace.length > 20,
      ),
      async ({ untimed, config, trace }) => {
        await skipIfRefused(untimed);
        const tape = await tapeOf(config, trace);
        // Cores start only once 16,384 records are known, and the ring has 32,768 places. Most of these are plain hits.
        const hit = { ...tape.records.find(({ operations }) => operations === 0), events: null };
        fc.pre(hit.operations === 0 && tape.machine.caches.some(({ holds }) => holds !== 'instructions'));
        const records = Array.from({ length: 34_000 }, (_, index) =>
          index % 16_384 < 600 ? tape.records[index % tape.records.length] : hit,
        );
        expectRestores({ ...tape, records }, [16_384 + 300, 32_768 + 300]);
      },
    ),
    { numRuns: Math.ceil(numRuns / 100) },
  ));

test('so it does when one access has made every table grow', async () => {
  const config = { traceFormat: 'native', core: { model: 'overlapped' }, caches: { L1: { size: '64k', line: 4 } } };
  const tape = await tapeOf(config, ['R 0 4', 'R 100 16384', 'R 100 16384', 'R 8000 32768', 'R 0 4']);
  expectRestores(tape, [0, 1, 3, 4]);
});

test.each(PREDICTORS.map(({ name }) => name))('so it does with the predictor %s', async (predictor) => {
  const core = { model: 'in-order', predictor, btb: { entries: 8 }, returnStack: 4 };
  const call = [jal(1, 8), jal(0, 8), jalr(0, 1, 0)];
  const text = [base(2), ...loop(40, [andi(3, 31, 3), beq(3, 0, 8), nop, ...call, addi(4, 4, 1)])];
  const tape = await tapeOf({ core, caches: { L1: { size: '1k' } } }, image(text));
  // A cut before each instruction of one pass, so that some fall between the call and its return.
  expectRestores(tape, [0, ...times(10, (index) => 100 + index)]);
});

test('a snapshot of an idle clock copies none of its large arrays', async () => {
  const trace = Array.from({ length: 9000 }, (_, index) => `R 0x${(64 * (index % 4)).toString(16)} 4`);
  const tape = await tapeOf({ core: { model: 'overlapped' }, caches: { L1: { size: '1k' } } }, trace);
  const clock = clockFor(tape);
  play(clock, tape, 0, trace.length, 1000);
  expect(new Snapshot(clock).ownBytes).toBeLessThan(8192);
});
