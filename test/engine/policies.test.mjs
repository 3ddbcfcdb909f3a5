import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { POLICIES } from '../../src/engine/replacement';
import { loopsOf, oneOf, POLICY_NAMES } from '../support/arbitraries.mjs';
import { hex, inspect, load, problemsOf, reads, reportOf, simulate } from '../support/run.mjs';

const oneCache = (L1, rest) => ({ traceFormat: 'native', caches: { L1: { sets: 1, line: 16, ...L1 } }, ...rest });
const lines = (...numbers) => reads(...numbers.map((number) => 16 * number));
const upTo = (count) => [...Array(count).keys()];
const lineNumbers = loopsOf(fc.noBias(fc.nat(40)));

/** Set 0 after each line of a trace. */
async function viewer(config, trace) {
  const { queries } = await inspect(config, trace);
  return (line) => queries.stepView({ line, cache: 0 }).contents.shown[0];
}

test('the tests know of every policy', () => {
  expect(POLICIES.map(({ name }) => name)).toEqual(POLICY_NAMES);
});

describe('storage', () => {
  // Cho and Al Moakar, table 1: 8 KiB, 32 ways, 32 B lines.
  test.each(Object.entries({ lru: 1280, fifo: 40, 'mh-fifo': 40, 'sh-fifo': 296, 'cb-fifo': 552, plru: 248 }))(
    '%s keeps %i bits',
    async (replacement, bits) => {
      const report = await reportOf(oneCache({ sets: 8, ways: 32, line: 32, replacement }), lines(0));
      expect(report.caches.L1.cost.replacement).toBe(bits);
    },
  );

  // Ghasemzadeh, Mazrouee and Kakoee: n log n for a stack, and n (n − 1) / 2 for a matrix.
  test.each([
    [4, 8, 6],
    [8, 24, 28],
    [16, 64, 120],
    [32, 160, 496],
  ])('LRU over %i ways takes %i bits a set as a stack and %i as a matrix', async (ways, stack, matrix) => {
    expect((await reportOf(oneCache({ ways }), lines(0))).caches.L1.cost.lru).toEqual({ stack, matrix });
  });

  // Patterson and Hennessy's worked example: 16 KiB of data in 16 B lines, with 32-bit addresses, is 147 Kibit.
  test('a direct-mapped cache has data, tags and a valid bit', async () => {
    const { caches } = await reportOf(oneCache({ sets: 1024, write: 'through' }, { addressBits: 32 }), lines(0));
    expect(caches.L1.cost).toMatchObject({ data: 131_072, tag: 18 * 1024, state: 1024, total: 147 * 1024 });
  });

  test.each([
    [{}, {}, 2],
    [{ subblock: 4 }, {}, 8],
    [{ readOnly: true, lock: '0x0-0x10' }, {}, 2],
    [{}, { cores: 2, coherence: 'mesi' }, 2],
    [{}, { cores: 2, coherence: 'moesi' }, 3],
  ])('a line of %j in %j has %i state bits', async (cache, rest, bits) => {
    expect((await reportOf(oneCache({ ways: 2, ...cache }, rest), lines(0))).caches.L1.cost.state).toBe(2 * bits);
  });
});

describe('LRU as the collapsing FIFO of US 9,720,847', () => {
  // Line n goes to way n, and then the ways are used in the order of figures 9A, 10A and 12A.
  const start = lines(0, 1, 2, 3, 3, 1, 0, 2);
  const invalidate = (way) => `invalidate ${hex(16 * way)}`;

  test.each([
    [
      '9',
      [...lines(3), 'W 0x100'],
      [
        [1, 0, 2, 3],
        [0, 2, 3, 1],
      ],
    ],
    [
      '10 and 11',
      [invalidate(3), invalidate(0), 'W 0x100', 'W 0x110'],
      [
        [1, 0, 2],
        [1, 2],
        [1, 2, 0],
        [1, 2, 0, 3],
      ],
    ],
    [
      '12',
      lines(1, 3),
      [
        [3, 0, 2, 1],
        [0, 2, 1, 3],
      ],
    ],
  ])('figure %s', async (_, steps, orders) => {
    const setAt = await viewer(oneCache({ ways: 4 }), [...start, ...steps]);
    const age = ({ policy }) => Number(policy.slice(1));
    const oldestFirst = (line) =>
      setAt(line)
        .ways.filter((way) => way.line)
        .sort((a, b) => age(b) - age(a))
        .map(({ way }) => way);
    expect(oldestFirst(start.length)).toEqual([3, 1, 0, 2]);
    expect(steps.map((_, index) => oldestFirst(start.length + 1 + index))).toEqual(orders);
  });
});

// Puidenko and Kharchenko write the bits from the last leaf back to the root.
test.each([
  [4, '000 011 110 101'],
  [8, '0000000 0001011 0101110 0111101 1111000 1110011 1010110 1000101'],
])('a tree over %i ways goes through the states of the paper', async (ways, states) => {
  const setAt = await viewer(oneCache({ ways, replacement: 'plru' }), lines(...upTo(2 * ways)));
  const stateAt = (line) => [...setAt(line).policy.replaceAll(' ', '')].reverse().join('');
  expect(
    upTo(ways)
      .map((misses) => stateAt(ways + misses))
      .join(' '),
  ).toBe(states);
});

describe.each(POLICY_NAMES)('%s', (replacement) => {
  test.each([1, 3, 12])('fills the lowest invalid of %i ways before it evicts', async (ways) => {
    await fc.assert(
      fc.asyncProperty(lineNumbers, fc.subarray(upTo(ways)), async (history, holes) => {
        const config = oneCache({ ways, replacement });
        const filled = lines(...upTo(ways), ...history);
        const held = (await viewer(config, filled))(filled.length).ways.map(({ line }) => line.address);
        const emptied = [...filled, ...holes.toReversed().map((way) => `invalidate ${held[way]}`)];
        const trace = [...emptied, ...lines(...upTo(holes.length + 1).map((index) => 100 + index))];
        const setAt = await viewer(config, trace);
        const filledWay = (index) => setAt(emptied.length + 1 + index).ways.findIndex(({ touch }) => touch === 'fill');
        expect(holes.map((_, index) => filledWay(index))).toEqual(holes);
        const { log } = await simulate(config, trace);
        const evicts = log.map(({ evicted }) => 'L1' in evicted);
        expect([...evicts.slice(0, ways), ...evicts.slice(emptied.length)]).toEqual([
          ...Array(ways + holes.length).fill(false),
          true,
        ]);
      }),
      { numRuns: 4 },
    );
  });

  test('never evicts a locked line, and shows the victim that it then takes', async () => {
    const trace = lines(...upTo(90).map((step) => (step * step + 3 * step) % 13));
    const config = oneCache({ ways: 5, replacement, lock: ['0x5-0x8', '0x2f-0x30'] });
    const [{ log }, setAt] = [await simulate(config, trace), await viewer(config, trace)];
    const victims = log.flatMap(({ evicted, line }) => (evicted.L1 ? [[line, evicted.L1[0]]] : []));
    expect(victims.length).toBeGreaterThan(5);
    for (const [line, address] of victims) {
      expect(['0x0', '0x20']).not.toContain(address);
      expect(setAt(line - 1).ways.find(({ isNextVictim }) => isNextVictim).line.address).toBe(address);
    }
  });
});

test.each([
  [{ sets: 4, ways: 2, lock: '0x0-0x50' }, /locks 2 lines of set 0, which has 2 ways/],
  [{ sets: 4, ways: 2, lock: ['0x30-0x40', '0x7f-0x80'] }, /locks 2 lines of set 3/],
  [{ sets: 3, ways: 1, lock: '0x10-0x11' }, /locks 1 line of set 1/],
  [{ sets: 4, ways: 8, lock: '0x0-0xffffffffffffffff' }, /of set 0, which has 8 ways/],
])('locking %j would fill a set', async (cache, message) => {
  expect((await problemsOf(load(oneCache(cache))))[0].message).toMatch(message);
});

test('ranges that overlap lock a line once', async () => {
  expect(await problemsOf(load(oneCache({ sets: 4, ways: 2, lock: ['0x0-0x28', '0x4-0x8', '0x2c-0x40'] })))).toEqual(
    [],
  );
});

test('DRRIP does about as well as the better of its two policies, on a loop too large and on one that changes', async () => {
  const thrashing = lines(...upTo(30_000).map((step) => step % 1500));
  const moving = lines(...upTo(30_000).map((step) => 1000 * Math.floor(step / 3000) + (step % 1000)));
  for (const [trace, better, worse] of [
    [thrashing, 'brrip', 'srrip'],
    [moving, 'srrip', 'brrip'],
  ]) {
    const missesOf = async (replacement) =>
      (await reportOf(oneCache({ sets: 256, ways: 4, replacement }), trace)).caches.L1.misses;
    const [best, worst, duelled] = [await missesOf(better), await missesOf(worse), await missesOf('drrip')];
    expect(best).toBeLessThan(0.7 * worst);
    expect(duelled).toBeLessThan(best + 0.3 * (worst - best));
  }
});

describe('opt', () => {
  // Silberschatz, Galvin and Gagne's reference string, in three frames.
  test('has 9 faults where LRU has 12 and FIFO 15', async () => {
    const trace = lines(7, 0, 1, 2, 0, 3, 0, 4, 2, 3, 0, 3, 2, 1, 2, 0, 1, 7, 0, 1);
    const reports = await Promise.all(
      ['opt', 'lru', 'fifo'].map((replacement) => reportOf(oneCache({ ways: 3, replacement }), trace)),
    );
    expect(reports.map(({ caches }) => caches.L1.misses)).toEqual([9, 12, 15]);
  });

  test('never misses more than any other policy, at the first level or the second', () =>
    fc.assert(
      fc.asyncProperty(
        lineNumbers,
        oneOf(1, 2, 3),
        oneOf(1, 2, 3, 4, 12),
        fc.boolean(),
        async (numbers, sets, ways, isBelow) => {
          const trace = numbers.map((number) => `${number % 3 ? 'R' : 'W'} ${hex(12 * number)} 8`);
          const missesOf = async (replacement) => {
            const caches = { L1: isBelow ? { sets: 2 } : undefined, L2: { sets, ways, replacement } };
            return (await reportOf({ traceFormat: 'native', line: 16, caches }, trace)).caches.L2.misses;
          };
          expect(Math.min(...(await Promise.all(POLICY_NAMES.map(missesOf))))).toBe(await missesOf('opt'));
        },
      ),
      { numRuns: 60 },
    ));

  test('runs in private caches, a shared one and a TLB at once', async () => {
    const trace = upTo(600).map((step) => `${step % 2} ${step % 5 ? 'R' : 'W'} ${hex(64 * ((step * step) % 47))}`);
    const run = (replacement) =>
      reportOf(
        {
          cores: 2,
          caches: {
            L1: { sets: 1, ways: 2, replacement: 'opt' },
            L2: { sets: 1, ways: 4, replacement: 'opt' },
            L3: { sets: 1, ways: 12, shared: true, replacement },
          },
          tlbs: { TLB: { entries: 3, page: 256, replacement: 'opt' } },
          pageWalk: { reads: 2 },
        },
        trace,
      );
    const [best, plain] = [await run('opt'), await run('lru')];
    expect(best.caches.L3.accesses).toBe(plain.caches.L3.accesses);
    expect(best.caches.L3.misses).toBeLessThan(plain.caches.L3.misses);
  });

  test.each([
    [
      { L1: {}, L2: { replacement: 'opt', inclusion: 'inclusive' } },
      /L2 is inclusive, so its evictions cause misses in L1/,
    ],
    [{ L1: {}, L2: { replacement: 'opt' }, L3: { inclusion: 'inclusive' } }, /L3 is inclusive/],
    [{ L1: {}, L2: { replacement: 'opt', shared: 2 } }, /a cluster's cache/],
  ])('is refused in %j', async (caches, message) => {
    const sized = Object.fromEntries(Object.entries(caches).map(([name, cache]) => [name, { sets: 1, ...cache }]));
    expect(await problemsOf(load({ cores: 4, caches: sized }))).toMatchObject([
      { code: 'opt', message: expect.stringMatching(message) },
    ]);
  });
});
