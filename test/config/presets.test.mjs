import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { PRESETS } from '../../src/config/presets';
import { completionsAt } from '../../src/language/completion';
import { thisMachine } from '../../src/host/node/this-machine';
import { load, problemsOf, reads, reportOf, simulate } from '../support/run.mjs';

const [KIB, MIB] = [1024, 1024 ** 2];
const CHASE = readFileSync('examples/latency-plateaus.trace', 'utf8');
const cyclesOf = async (...args) => (await simulate(...args)).log.map(({ cycles }) => cycles);

/** The size of each level of data cache in its source, and the cycles of a read that hits there. */
const PLATEAUS = {
  desktop: [
    [32 * KIB, 4],
    [256 * KIB, 14],
    [8 * MIB, 44],
  ],
  nehalem: [
    [32 * KIB, 4],
    [256 * KIB, 14],
    [8 * MIB, 52],
  ],
  opteron: [
    [64 * KIB, 3],
    [512 * KIB, 15],
    [6 * MIB, 53],
  ],
  'alpha-21264': [
    [64 * KIB, 3],
    [4 * MIB, 12],
  ],
  'ibm-z990': [
    [256 * KIB, 1],
    [32 * MIB, 31],
  ],
  'ibm-es9000': [
    [128 * KIB, 1],
    [4 * MIB, 10],
  ],
  'amdahl-470': [[16 * KIB, 2]],
  'hps-vax': [[64 * KIB, 2]],
  'inorder-x86': [[512, 1]],
  'marss-riscv': [
    [32 * KIB, 1],
    [2 * MIB, 13],
  ],
  'marss-riscv-ooo': [
    [32 * KIB, 1],
    [2 * MIB, 13],
  ],
  'eth-lab': [
    [64 * KIB, 1],
    [256 * KIB, 16],
  ],
  mempath: [[8, 2]],
  ece411: [[KIB, 1]],
  'ece411-victim': [[KIB, 1]],
  'ece411-split': [[KIB, 1]],
  'ece411-8way': [
    [KIB, 1],
    [2 * KIB, 3],
  ],
  'embedded-fifo': [[8 * KIB, 1]],
  'zipcores-8way': [[128 * KIB, 8]],
};

test('every file in presets/ is listed', () => {
  expect(PRESETS.map(({ name }) => `${name}.hitmap.yaml`).sort()).toEqual(readdirSync('presets').sort());
});

describe.each(PRESETS)('$name', ({ name, text }) => {
  test('names its source and what it leaves out, and runs a trace of every operation', async () => {
    expect(text).toMatch(/^# .*\n# Source: .*^# Leaves out: /ms);
    const { trace, timing } = await reportOf({ extends: name }, [
      'I 400 4',
      'R 0 8',
      'W 4000 8',
      'M 8 4',
      'flush',
      'R 4000 8',
    ]);
    expect([trace.records, trace.skipped]).toEqual([6, 0]);
    expect(timing.cycles).toBeGreaterThan(0);
  });

  test('has a plateau in the pointer chase up to the size of each level', async () => {
    const { regions } = await reportOf({ extends: name, core: { model: 'blocking' }, tlbs: null }, CHASE);
    const bySize = Object.entries(regions).map(([size, region]) => ({
      ...region,
      size: parseInt(size) * ({ K: KIB, M: MIB }[size.at(-3)] ?? 1),
    }));
    for (const [capacity, latency] of PLATEAUS[name]) {
      const fitting = bySize.findLast(({ size }) => size <= capacity);
      const beyond = bySize.find(({ size }) => size >= 2 * capacity);
      expect(Math.round(fitting.memoryCycles / fitting.records), `at ${fitting.size} B`).toBe(latency);
      // Under ideal memory a miss costs nothing.
      if (name === 'hps-vax') expect(beyond.misses).toBe(beyond.records);
      else expect(beyond.memoryCycles / beyond.records, `at ${beyond.size} B`).toBeGreaterThan(1.5 * latency);
    }
  });
});

test('the in-order x86 takes 8 cycles for a line from a new row and 4 from the open one, and has its word 3 sooner', async () => {
  // Less the cycle of the look-up.
  const fromMemory = async (criticalWordFirst) =>
    (
      await cyclesOf({ extends: 'inorder-x86', memory: { bus: { criticalWordFirst } } }, [
        'R 0 4',
        'R 0 4',
        'R 10 4',
        'R 10 4',
        'R 400 4',
      ])
    )
      .filter((_, index) => index % 2 === 0)
      .map((cycles) => cycles - 1);
  expect([await fromMemory(false), await fromMemory(true)]).toEqual([
    [8, 4, 8],
    [5, 1, 5],
  ]);
});

test("ZIPcores' cache takes 8 cycles for a hit, and 10 and memory's for a miss, a request each cycle", async () => {
  const config = { extends: 'zipcores-8way', memory: { latency: 33 }, warmup: 1 };
  const { log, report } = await simulate(config, reads(0, 0, 64, 128, 0));
  expect([log.map(({ cycles }) => cycles), report.timing.cycles]).toEqual([[43, 8, 43, 43, 8], 2 + 43]);
});

test("MemPath's worked example takes 189.5 ns, 187 of them in memory", async () => {
  const trace = ['I 1000', 'I 1004', 'L 10000000', 'I 1008', 'S 10000004', 'I 100c', 'I 1010'].map(
    (record) => `${record} 4`,
  );
  expect(await reportOf({ extends: 'mempath' }, trace)).toMatchObject({
    caches: { L1: { misses: 7, evictions: 5, writebacks: 1 } },
    timing: { nanoseconds: 189.5, memoryCycles: 2 * 187 },
  });
});

test('a config of the same name comes before a preset, a misspelt one gets a suggestion, and names complete', async () => {
  const files = { nehalem: 'caches: { L7: { sets: 1 } }' };
  expect((await load({ extends: 'nehalem' }, { files })).config.machine.caches).toMatchObject([{ name: 'L7' }]);
  expect(await problemsOf(load({ extends: 'nehalm' }))).toMatchObject([{ replacements: ['nehalem'] }]);
  expect(completionsAt('extends: ', 9).items.map(({ label }) => label)).toContain('eth-lab');
});

test('this machine is read from sysfs, where two threads are one core', async () => {
  const root = mkdtempSync(path.join(tmpdir(), 'hitmap-cpu-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const files = { online: '0-15', 'cpu0/topology/thread_siblings_list': '0,8' };
  const fields = ['level', 'type', 'size', 'ways_of_associativity', 'coherency_line_size', 'shared_cpu_list'];
  [
    [1, 'Data', '48K', 12, 64, '0,8'],
    [1, 'Instruction', '32K', 8, 64, '0,8'],
    [2, 'Unified', '1280K', 0, 64, '0-1,8-9'],
    [3, 'Unified', '36608K', 11, 64, '0-15'],
  ].forEach((values, index) =>
    fields.forEach((field, place) => (files[`cpu0/cache/index${index}/${field}`] = values[place])),
  );
  expect(() => thisMachine(root)).toThrow(/This needs Linux/);
  for (const [file, value] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
    writeFileSync(path.join(root, file), `${value}\n`);
  }
  const { caches, coreIds } = (await load(thisMachine(root))).config.machine;
  expect([coreIds.length, ...caches.map(({ name, sets, ways, sharedBy }) => [name, sets, ways, sharedBy])]).toEqual([
    8,
    ['L1I', 64, 8, 1],
    ['L1D', 64, 12, 1],
    ['L2', 2560, 8, 2],
    ['L3', 53_248, 11, 8],
  ]);
});
