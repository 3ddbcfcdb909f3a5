// Records what the functional pass tells a scheduled clock, so that a test can tell it to other clocks in other ways.
import { vi } from 'vitest';
import { pathOf } from '../../src/engine/machine';
import { instanceFor } from '../../src/engine/topology';
import { ScheduledClock } from '../../src/timing/scheduler/clock';
import { Facts } from '../../src/trace/instruction-facts';
import { Operation } from '../../src/trace/records';
import { load, reportOf } from './run.mjs';

const EVENTS = [
  'lookUp',
  'beginRequest',
  'endRequest',
  'coherence',
  'memory',
  'beginPrefetch',
  'endPrefetch',
  'beginWalk',
  'endWalk',
];
const COLUMNS = ['operations', 'cores', 'highs', 'lows', 'sizes'];

/** All that a clock may read of a cache. Every row of its table holds the one line given. */
const viewOf = ({ index, instance, spec }, high, low) => ({
  index,
  instance,
  spec,
  lines: { highOf: () => high, lowOf: () => low },
});

function copyOf(name, [first, ...rest]) {
  if (name === 'lookUp') return [viewOf(first, first.lines.highOf(rest[0]), first.lines.lowOf(rest[0])), ...rest];
  return [first?.spec ? viewOf(first) : first, ...rest];
}

/** Gives null if the config needs no scheduled clock. A record's `events` are null if it was left as a plain hit. */
export async function tapeOf(config, trace) {
  const records = [];
  let [events, firstNumber] = [[], 0];
  const listeners = {
    ...Object.fromEntries(EVENTS.map((name) => [name, (...args) => events.push([name, copyOf(name, args)])])),
    beginSlice(batch, from, to) {
      firstNumber = records.length - from;
      for (let index = from; index < to; index++) {
        const facts = batch.instructionFacts?.slice(Facts.Width * index, Facts.Width * (index + 1));
        records.push({ ...Object.fromEntries(COLUMNS.map((name) => [name, batch[name][index]])), facts, events: null });
      }
    },
    endRecord(_core, index) {
      [records[firstNumber + index].events, events] = [events, []];
    },
  };
  const spies = Object.entries(listeners).map(([name, listen]) => {
    const original = ScheduledClock.prototype[name];
    return vi.spyOn(ScheduledClock.prototype, name).mockImplementation(function (...args) {
      listen(...args);
      return original.apply(this, args);
    });
  });
  await reportOf(config, trace).finally(() => spies.forEach((spy) => spy.mockRestore()));
  const { machine, warmup } = (await load(config)).config;
  return records.length > 0 ? { machine, warmup, records } : null;
}

export const clockFor = ({ machine, warmup }) => new ScheduledClock(machine, warmup);

/** Tells a clock of the records `from` up to `to`, in slices. A slice also ends where the warm-up does. */
export function play(clock, { records, warmup }, from, to, sliceLength) {
  for (let start = from, end; start < to; start = end) {
    end = Math.min(to, start + sliceLength, start < warmup ? warmup : Infinity);
    if (start === warmup) clock.reset();
    const slice = records.slice(start, end);
    const batch = Object.fromEntries(COLUMNS.map((name) => [name, Int32Array.from(slice, (record) => record[name])]));
    if (slice[0].facts) batch.instructionFacts = Int32Array.from(slice.flatMap(({ facts }) => [...facts]));
    clock.beginSlice(batch, 0, slice.length);
    slice.forEach(({ cores: core, operations: operation, events }, index) => {
      for (const [name, args] of events ?? []) clock[name](...args);
      if (events) clock.endRecord(core, index);
      if (operation === Operation.Fetch) clock.instructions(core, 1);
    });
    clock.endSlice();
  }
}

const firstCacheOf = ({ caches }, { operations }) =>
  pathOf(caches, operations === Operation.Fetch ? 'instructions' : 'data')[0];

/** The same tape, where every plain hit is told as its look-ups and an `endRecord`. */
export function withHitsReported(tape) {
  const { machine } = tape;
  const lookUpsOf = (record) => {
    const index = firstCacheOf(machine, record);
    const spec = machine.caches[index];
    const cache = { index, spec, instance: instanceFor(spec, record.cores) };
    const size = machine.rules.straddle === 'split' ? record.sizes : 1;
    const start = (BigInt(record.highs) << 32n) + BigInt((record.lows & -spec.line) >>> 0);
    return Array.from({ length: Math.ceil(((record.lows & (spec.line - 1)) + size) / spec.line) }, (_, line) => {
      const address = start + BigInt(line * spec.line);
      const [high, low] = [address >> 32n, address].map((half) => Number(BigInt.asIntN(32, half)));
      return ['lookUp', [viewOf(cache, high, low), 0, false]];
    });
  };
  return {
    ...tape,
    records: tape.records.map((record) => ({ ...record, events: record.events ?? lookUpsOf(record) })),
  };
}

/** The same tape, where every record that makes one access, and only hits in its first cache, is left as a plain hit. */
export function withHitsUnreported(tape) {
  const { machine } = tape;
  const isPlainHit = (record) =>
    record.events?.length > 0 &&
    record.operations < Operation.Flush &&
    (record.operations !== Operation.Modify || machine.rules.modify !== 'read-write') &&
    record.events.every(
      ([name, [cache, , isMiss]]) => name === 'lookUp' && !isMiss && cache.index === firstCacheOf(machine, record),
    );
  return {
    ...tape,
    records: tape.records.map((record) => (isPlainHit(record) ? { ...record, events: null } : record)),
  };
}

/** Plays the rest of a tape and stops the clock. Gives every span and every end that the clock told of, and its totals. */
export function playToEnd(clock, tape, from, sliceLength) {
  const heard = [];
  clock.observe({
    span: (...args) => heard.push(`span ${args}`),
    done: (...args) => heard.push(`done ${args}`),
  });
  play(clock, tape, from, tape.records.length, sliceLength);
  clock.stop();
  clock.observe(null);
  const { ticksByPart, ticksByCore, elapsedByCore } = clock.ledger;
  return structuredClone({
    heard,
    ticksByPart,
    ticksByCore,
    elapsedByCore,
    statistics: clock.statistics(),
  });
}
