import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { POLICIES } from '../../src/engine/replacement';
import { Operation } from '../../src/trace/records';
import { inspect, reads, reportOf, simulate } from '../support/run.mjs';

// The schema learns the names once, so all tests share this one.
const mine = { name: 'mine', evicts: 'some line' };
POLICIES.push(mine);

const register = (create, more) => Object.assign(mine, { create, mergesHits: undefined }, more);
const machine = (cache, more) => ({
  caches: { L1: { sets: 1, ways: 2, line: 16, replacement: 'mine', ...cache } },
  ...more,
});

describe('a policy is told the instruction, core and kind of the very access', () => {
  const trace = [
    '0 R 0x0 4 @0x100',
    '0 W 0x10 4 @0x104',
    '1 W 0x0 4 @0x108',
    '0 R 0x10 4 @0x10c',
    '1 W 0x4 4 @0x110',
    '1 R 0x14 4 @0x114',
    '0 R 0x20 4 @0x118',
  ];
  const { Read, Write } = Operation;

  async function eventsUnder(more) {
    const events = [];
    const note = (event, way, { kind, core, instructionLow, count }) =>
      events.push([event, way, kind, core, instructionLow, count]);
    register(
      () => ({
        onHit: (_set, way, access) => note('hit', way, access),
        onFill: (_set, way, _line, access) => note('fill', way, access),
        chooseVictim: (_set, access) => (note('victim', 0, access), 0),
      }),
      more,
    );
    await reportOf(machine({ shared: true }, { cores: 2 }), trace);
    return events;
  }

  const fills = [
    ['fill', 0, Read, 0, 0x100, 1],
    ['fill', 1, Write, 0, 0x104, 1],
  ];
  const lastMiss = [
    ['victim', 0, Read, 0, 0x118, 1],
    ['fill', 0, Read, 0, 0x118, 1],
  ];

  test('of each hit, unless it asks for them merged', async () => {
    expect(await eventsUnder({})).toEqual([
      ...fills,
      ['hit', 0, Write, 1, 0x108, 1],
      ['hit', 1, Read, 0, 0x10c, 1],
      ['hit', 0, Write, 1, 0x110, 1],
      ['hit', 1, Read, 1, 0x114, 1],
      ...lastMiss,
    ]);
  });

  test('of the last of the hits that are merged, and not of the miss that ends them', async () => {
    // The first write to a clean line changes the line, so it is not merged.
    expect(await eventsUnder({ mergesHits: 'between-misses' })).toEqual([
      ...fills,
      ['hit', 0, Write, 1, 0x108, 1],
      ['hit', 0, Write, 1, 0x110, 1],
      ['hit', 1, Read, 1, 0x114, 2],
      ...lastMiss,
    ]);
  });
});

class PrivatePointer {
  #next = 0;
  chooseVictim() {
    return this.#next++ % 3;
  }
}

let sharedPointer = 0;

const WAYS_TO_KEEP_STATE = {
  'a private field': () => new PrivatePointer(),
  'a closure': () => {
    let next = 0;
    return { chooseVictim: () => next++ % 3 };
  },
  'a variable of its module': () => ({ chooseVictim: () => sharedPointer++ % 3 }),
  'a field that its saveState forgets': () => ({
    next: 0,
    saveState() {},
    chooseVictim() {
      return this.next++ % 3;
    },
  }),
};

test.each(Object.keys(WAYS_TO_KEEP_STATE))(
  'a hover agrees with its annotation under a policy whose state is in %s',
  (name) => {
    register(WAYS_TO_KEEP_STATE[name]);
    const lines = fc.array(fc.nat(5), { minLength: 40, maxLength: 80 });
    return fc.assert(
      fc.asyncProperty(lines, fc.array(fc.nat(39), { minLength: 8, maxLength: 8 }), async (drawn, hovered) => {
        const trace = reads(...drawn.map((line) => 16 * line));
        sharedPointer = 0;
        const { outcomes } = await simulate(machine({ ways: 3 }), trace);
        sharedPointer = 0;
        const { queries } = await inspect(machine({ ways: 3 }), trace, {
          plan: { interval: 1, budgetBytes: 1e9 },
          batchLength: 8,
        });
        for (const index of hovered) expect(queries.explain({ line: index + 1 }).outcome).toBe(outcomes[index]);
      }),
      { numRuns: 20 },
    );
  },
);

test("a policy's own error reaches the caller", async () => {
  register(() => ({
    chooseVictim() {
      throw new Error('No victim today');
    },
  }));
  await expect(reportOf(machine(), reads(0, 16, 32))).rejects.toThrow('No victim today');
});
