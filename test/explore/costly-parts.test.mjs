import { expect, test } from 'vitest';
import { RecordBatch } from '../../src/trace/records';
import { CostlyParts } from '../../src/trace/store/costly-parts';

const BATCH = 100;
const MOST = 4000;

/** Each phase is its batches, and the misses of each. A record's address is its number, and its size its phase. */
function store(phases) {
  const chooser = new CostlyParts(MOST);
  const batch = Object.assign(new RecordBatch(), { count: BATCH });
  const starts = [];
  let [records, copied] = [0, 0];
  phases.forEach(([batches, misses], phase) => {
    for (let nth = 0; nth < batches; nth++, records += BATCH)
      chooser.offer(batch, { misses, ticksLost: 10 * misses }, (startsPart) => {
        for (let index = 0; index < BATCH; index++) [batch.lows[index], batch.sizes[index]] = [records + index, phase];
        if (startsPart) starts.push(records);
        copied += BATCH;
      });
  });
  const stored = chooser.finish();
  const parts = stored.parts.map((part) =>
    part.batches.map((_, index) => part.unpack(index)).map(({ lows, sizes }) => ({ first: lows[0], phase: sizes[0] })),
  );
  const kept = parts.flat().map(({ phase }) => phase);
  return { ...stored, traces: stored.parts, parts, kept, starts, records, copied };
}

test('a run that fits is one whole part', () => {
  const { traces, isWhole, shareOfRecords, shareOfMisses } = store([
    [30, 0],
    [10, 50],
  ]);
  expect([traces.length, isWhole, shareOfRecords, shareOfMisses]).toEqual([1, true, 1, 1]);
  expect(traces[0].placeOf(MOST - 1)).toMatchObject({ batch: 39, index: 99 });
  expect(store([])).toMatchObject({ parts: [[]], isWhole: true });
});

test('a cheap start is left out, and the shares are those of what is kept', () => {
  const { kept, parts, starts, isWhole, shareOfRecords, shareOfMisses } = store([
    [1, 60],
    [5000, 0],
    [500, 50],
  ]);
  expect(kept).toEqual(Array(MOST / BATCH).fill(2));
  expect([isWhole, shareOfRecords, shareOfMisses]).toEqual([false, 40 / 5501, (40 * 50) / (60 + 500 * 50)]);
  for (const part of parts) {
    expect(starts).toContain(part[0].first);
    expect(part.map(({ first }) => first)).toEqual(part.map((_, index) => part[0].first + BATCH * index));
  }
});

test.each([100, 170, 300, 1000, 4100])('three phases of equal cost are each kept, at %i batches', (length) => {
  const idle = [2000, 0];
  const { kept } = store([[length, 80], idle, [20 * length, 4], idle, [2 * length, 40], idle]);
  expect(kept).toEqual(expect.arrayContaining([0, 2, 4]));
  expect(kept.length).toBeLessThanOrEqual(MOST / BATCH);
});

test('little of a long run is copied', () => {
  const { copied, records } = store([[100_000, 5]]);
  expect(copied).toBeLessThan(records / 100);
});

test('a run with no misses keeps its start', () => expect(store([[1000, 0]]).copied).toBe(MOST));
