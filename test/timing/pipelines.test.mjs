import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { sum } from '../../src/base/words';
import {
  add,
  addi,
  andi,
  base,
  beq,
  DATA,
  div,
  image,
  jal,
  jalr,
  loop,
  lw,
  mul,
  nop,
  sb,
  sw,
  times,
} from '../support/riscv.mjs';
import { inspect, load, problemsOf, reportOf } from '../support/run.mjs';
import { pipelineRuns } from '../support/timed-runs.mjs';

/** Every access takes one cycle. */
const ideal = (core) => ({ caches: { L1I: { size: '64k' }, L1D: { size: '64k' } }, memory: { latency: 0 }, core });
const timingOf = async (config, text, data) => (await reportOf(config, image(text, data))).timing;
const causesOf = ({ pipeline }) =>
  Object.fromEntries(pipeline.causes.filter(({ cycles }) => cycles > 0).map(({ name, cycles }) => [name, cycles]));
const independent = (count) => times(count, (index) => addi(1 + (index % 20), 0, index));

describe('in order', () => {
  const run = (text, core) => timingOf(ideal({ model: 'in-order', predictor: 'static', ...core }), text);

  test.each([1, 2, 100])('%i independent instructions take 4 cycles more on 5 stages, and 5 on 6', async (n) => {
    expect((await run(independent(n))).cycles).toBe(n + 4);
    expect((await run(independent(n), { stages: 6 })).cycles).toBe(n + 5);
  });

  test.each([
    ['a forwarded result', [addi(1, 0, 1), add(2, 1, 1)], {}, {}],
    ['one that is not', [addi(1, 0, 1), add(2, 1, 1)], { forwarding: false }, { dependences: 2 }],
    ['a load and its use', [base(1), lw(2, 1), add(3, 2, 0)], {}, { 'load-use': 1 }],
    ['a load and a later use', [base(1), lw(2, 1), nop, add(3, 2, 0)], {}, {}],
    ['a load of x0', [base(1), lw(0, 1), add(3, 0, 0)], {}, {}],
    ['a mispredict', [beq(0, 0, 4), nop], {}, { mispredicts: 2 }],
    ['a mispredict on 6 stages', [beq(0, 0, 4), nop], { stages: 6 }, { mispredicts: 3, 'pipeline fill': 5 }],
    ['a mispredict of 1', [beq(0, 0, 4), nop], { mispredict: 1 }, { mispredicts: 1 }],
    ['a predicted branch', [beq(0, 0, 4), nop], { predictor: { kind: 'static', rule: 'taken' } }, {}],
    [
      'a multiply and a divide',
      [mul(1, 0, 0), div(2, 1, 1), nop],
      { multiply: 4, divide: 10 },
      { 'multiply and divide': 12 },
    ],
  ])('%s', async (_, text, core, stalls) => {
    const timing = await run(text, core);
    const expected = { retiring: text.length, 'pipeline fill': 4, ...stalls };
    expect(causesOf(timing)).toEqual(expected);
    expect(timing.cycles).toBe(sum(Object.values(expected)));
  });

  test('a fetch miss and a data miss overlap, unless they meet at an arbiter', async () => {
    // The load reaches memory in the cycle in which the fifth instruction, in the next line, is fetched.
    const text = [base(1), lw(2, 1), nop, nop, nop];
    const config = (arbiter) => ({ ...ideal({ model: 'in-order' }), line: 16, memory: { latency: 50, arbiter } });
    expect((await timingOf(config(), text)).cycles).toBe(5 + 4 + 50 + 50);
    for (const [arbiter, dataStall] of [
      ['data', 50],
      ['instructions', 100],
    ]) {
      const timing = await timingOf(config(arbiter), text);
      expect(timing).toMatchObject({ cycles: 5 + 4 + 50 + 100, waits: { memory: { arbiterStalls: 1 } } });
      expect(causesOf(timing)['data access']).toBe(dataStall);
    }
  });
});

describe('out of order', () => {
  const run = (text, core) => timingOf(ideal({ model: 'out-of-order', ...core }), text);
  /** Fetches hit once the first has brought the whole text. */
  const slowData = (core) => ({
    caches: { L1I: { size: '64k', line: 4096 }, L1D: { size: '64k' } },
    memory: { latency: 200 },
    core,
  });
  const LINES = 30;
  const list = times(16 * LINES, (word) => DATA + 4 * (word + 16));
  const [spread, chase] = [(line) => lw(2, 1, 64 * line), () => lw(1, 1)].map((each) => [
    base(1),
    ...times(LINES, each),
  ]);

  test.each([1, 2, 4, 8])('%i wide, independent instructions go that many a cycle, and a chain one', async (width) => {
    const more = async (make) => (await run(make(160), { width })).cycles - (await run(make(80), { width })).cycles;
    expect(await more(independent)).toBe(80 / width);
    expect(await more((count) => times(count, () => addi(1, 1, 1)))).toBe(80);
  });

  test('it beats in order on independent loads, and hardly on a chase', async () => {
    const cycles = async (model, text) => (await timingOf(slowData({ model }), text, list)).cycles;
    expect(await cycles('in-order', spread)).toBe(LINES + 1 + 4 + 200 * (LINES + 1));
    expect(await cycles('out-of-order', spread)).toBeLessThan(2 * 200 + LINES);
    expect((await cycles('out-of-order', chase)) / (await cycles('in-order', chase))).toBeCloseTo(1, 1);
  });

  test.each([
    ['loadStoreQueue', 5, 6],
    ['reorderBuffer', 10, 3],
  ])('%s of %i lets the misses go in %i groups', async (key, size, groups) => {
    const { cycles } = await timingOf(slowData({ model: 'out-of-order', [key]: size }), spread, list);
    expect(Math.floor(cycles / 200)).toBe(1 + groups);
  });

  test('a queue of one is blamed, and no dependence', async () => {
    const causes = causesOf(await run(independent(100), { issueQueue: 1 }));
    expect(causes['full queues']).toBeGreaterThan(70);
    expect(causes.dependences).toBeUndefined();
  });

  test('a full issue queue holds up what is behind it', async () => {
    const text = [base(1), lw(2, 1), ...times(8, () => add(3, 2, 2)), lw(4, 1, 64)];
    const rounds = async (issueQueue) =>
      Math.floor((await timingOf(slowData({ model: 'out-of-order', issueQueue }), text)).cycles / 200);
    expect([await rounds(8), await rounds(9)]).toEqual([3, 2]);
  });

  test("a load has a store's bytes at once, and waits for the line if the store has only some", async () => {
    const run = (store) =>
      timingOf(slowData({ model: 'out-of-order', divide: 150 }), [base(1), store(1, 1), lw(2, 1), div(3, 2, 1)]);
    const [whole, part] = [await run(sw), await run(sb)];
    expect([whole, part].map(({ pipeline }) => pipeline.forwardedLoads)).toEqual([1, 0]);
    expect([whole, part].map(({ cycles }) => Math.floor(cycles / 50))).toEqual([8, 11]);
  });

  test.each([3, 7, 20])('a mispredict costs its %i cycles', async (mispredict) => {
    const cycles = async (rule) =>
      (await run([nop, beq(0, 0, 4), nop], { mispredict, predictor: { kind: 'static', rule } })).cycles;
    expect((await cycles('not-taken')) - (await cycles('taken'))).toBe(mispredict);
  });
});

describe('predictors', () => {
  const branchesOf = async (text, core) =>
    (await timingOf(ideal({ model: 'in-order', ...core }), text)).pipeline.branches;
  const alternating = loop(1000, [andi(1, 31, 1), beq(1, 0, 4)]);

  test.each(['gshare', 'gselect', 'GAg', 'GAs', 'GAp', 'PAg', 'PAp', 'tournament'])(
    '%s learns an alternating branch',
    async (predictor) => {
      expect((await branchesOf(alternating, { predictor })).mispredicts).toBeLessThan(30);
    },
  );

  test("bimodal does not: from weakly not taken it is wrong every time, and twice on the loop's own", async () => {
    expect(await branchesOf(alternating, { predictor: 'bimodal' })).toMatchObject({ count: 2000, mispredicts: 1002 });
  });

  test.each([
    ['not-taken', 500 + 999],
    ['taken', 500 + 1],
    ['backward-taken', 500 + 1],
  ])('static %s is wrong %i times', async (rule, mispredicts) => {
    expect((await branchesOf(alternating, { predictor: { kind: 'static', rule } })).mispredicts).toBe(mispredicts);
  });

  test("a period of 4 needs 3 bits of a branch's own history, and 6 of one shared with the loop's branch", async () => {
    const text = loop(1000, [andi(1, 31, 3), beq(1, 0, 4)]);
    const learns = async (kind, history) => (await branchesOf(text, { predictor: { kind, history } })).mispredicts < 30;
    expect([await learns('pap', 2), await learns('pap', 3), await learns('gap', 5), await learns('gap', 6)]).toEqual([
      false,
      true,
      false,
      true,
    ]);
  });

  test('a BTB misses each jump once if all fit, and always if they cycle through it', async () => {
    const text = loop(
      50,
      times(7, () => jal(0, 4)),
    );
    const wrong = async (btb) => (await branchesOf(text, { btb })).jumps.mispredicts;
    expect([await wrong(0), await wrong({ entries: 8, ways: 8 }), await wrong({ entries: 6, ways: 6 })]).toEqual([
      0, 7, 350,
    ]);
  });

  test('a return stack gets returns to two callers right, and a BTB never', async () => {
    const text = [jal(0, 8), jalr(0, 1), ...loop(50, [jal(1, -8), jal(1, -12)])];
    const wrong = async (returnStack) => (await branchesOf(text, { btb: 64, returnStack })).returns;
    expect([await wrong(1), await wrong(0)]).toMatchObject([{ count: 100, mispredicts: 0 }, { mispredicts: 100 }]);
  });
});

describe('ChampSim traces', () => {
  const [STACK, FLAGS, POINTER] = [6, 25, 26];
  function traceOf(instructions) {
    const bytes = Buffer.alloc(64 * instructions.length);
    instructions.forEach(({ at, writes = [], reads = [], load = 0, isTaken = false }, index) => {
      bytes.writeUInt32LE(at, 64 * index);
      bytes.set([Number(writes.includes(POINTER)), Number(isTaken), ...writes], 64 * index + 8);
      bytes.set(reads, 64 * index + 12);
      bytes.writeUInt32LE(load, 64 * index + 32);
    });
    return bytes;
  }

  test('give their registers, branches, calls and returns', async () => {
    const trace = traceOf([
      { at: 0x400, writes: [3], load: DATA },
      { at: 0x403, writes: [FLAGS], reads: [3] },
      { at: 0x406, writes: [POINTER], reads: [POINTER, FLAGS], isTaken: true },
      { at: 0x410, writes: [STACK, POINTER], reads: [STACK, POINTER], isTaken: true },
      { at: 0x420, writes: [POINTER, STACK], reads: [STACK], isTaken: true },
      { at: 0x415 },
    ]);
    const { timing } = await reportOf(ideal({ model: 'in-order' }), trace);
    expect(causesOf(timing)).toEqual({ retiring: 6, 'pipeline fill': 4, 'load-use': 1, mispredicts: 2 });
    expect(timing.pipeline.branches).toMatchObject({
      conditional: { mispredicts: 1 },
      jumps: { count: 1 },
      returns: { count: 1, mispredicts: 0 },
    });
  });

  test('overlap independent misses out of order, and not a chase', async () => {
    const cycles = async (reads) => {
      const trace = traceOf(times(20, (index) => ({ at: 0x400, writes: [3], reads, load: DATA + 64 * index })));
      return (await reportOf({ ...ideal({ model: 'out-of-order' }), memory: { latency: 100 } }, trace)).timing.cycles;
    };
    expect([await cycles([4]), await cycles([3])].map((each) => Math.floor(each / 100))).toEqual([2, 21]);
  });
});

test.each([
  ['in-order', 'blocking'],
  ['out-of-order', 'overlapped'],
])('on bare addresses %s runs as %s, and says so', async (model, plain) => {
  const [asked, other] = await Promise.all(
    [model, plain].map((each) =>
      reportOf({ caches: { L1: { size: 256 } }, core: { model: each } }, ['I 0', 'R 100', 'R 200']),
    ),
  );
  expect(asked.timing).toEqual({ ...other.timing, insteadOf: model });
});

test.each([
  [{ model: 'in-order', width: 2 }, 'The in-order model has no width'],
  [{ predictor: 'gshare' }, 'The blocking model has no predictor'],
  [{ model: 'in-order', predictor: { kind: 'gshare', tables: 4 } }, 'gshare has no tables'],
  [{ model: 'in-order', predictor: { kind: 'gas', history: 20 } }, 'over the limit'],
  [{ model: 'in-order', btb: { entries: 10, ways: 4 } }, 'multiple of its ways'],
  [{ model: 'out-of-order', mispredict: 2 }, 'at least'],
])('%j is refused', async (core, words) => {
  expect(await problemsOf(load(ideal(core)))).toMatchObject([{ message: expect.stringContaining(words) }]);
});

test("a preset's pipeline may be replaced without removing its keys, but not be given another model's", async () => {
  expect(await problemsOf(load('extends: alpha-21264\ncore: { model: blocking }'))).toEqual([]);
  expect(
    await problemsOf(load(ideal({ model: 'in-order', stages: 6 }), { overrides: ['core.model=out-of-order'] })),
  ).toEqual([]);
  expect(await problemsOf(load('extends: ece411\ncore: { model: out-of-order }'))).toEqual([]);
  expect(await problemsOf(load('extends: ece411\ncore: { width: 2 }'))).toHaveLength(1);
});

test('the diagram shows the load-use stall and the flush', async () => {
  const { queries } = await inspect(ideal({ model: 'in-order' }), image([base(1), lw(2, 1), beq(2, 0, 4), nop]));
  expect(queries.pipelineDiagram({ line: 2 })).toMatchObject([
    { text: 'lui ra, 0x10000', entered: [0, 1, 2, 3, 4] },
    { line: 2, entered: [1, 2, 3, 4, 5] },
    { line: 4, entered: [2, 3, 5, 6, 7], isMispredicted: true },
    { entered: [6, 7, 8, 9, 10] },
  ]);
});

test('on any machine a pipeline changes no count, its causes add up, and how the trace is cut changes nothing', () => {
  return fc.assert(
    fc.asyncProperty(
      pipelineRuns,
      fc.integer({ min: 1, max: 50 }),
      async ({ untimed, config, trace: program }, batchLength) => {
        const { caches, trace, timing } = await reportOf(config, program);
        expect(caches).toEqual((await reportOf(untimed, program)).caches);
        const { causes, cpi } = timing.pipeline;
        expect(sum(causes.map(({ cycles }) => cycles))).toBeCloseTo(timing.cycles, 6);
        expect(sum(causes.map((cause) => cause.cpi))).toBeCloseTo(cpi, 6);
        expect(causes[0].cycles * (config.core.width ?? 1)).toBeCloseTo(trace.instructions, 6);
        expect(causes.filter(({ cycles }) => !(cycles >= 0))).toEqual([]);
        const cut = await inspect(config, program, { batchLength, plan: { interval: 4, budgetBytes: 2 ** 26 } });
        expect(cut.report.timing).toEqual(timing);
        const last = cut.queries.pipelineDiagram({ line: trace.records + trace.warmup }).at(-1);
        if (config.warmup === 0) expect(timing.cycles).toBeGreaterThan(last.entered.at(-1));
        expect(cut.queries.explain({ line: 40 }).cycles).toBe(cut.queries.lineViews({ lines: [40] })[0].cycles);
      },
    ),
  );
});
