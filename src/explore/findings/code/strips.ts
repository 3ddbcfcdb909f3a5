// A nest's records in the order that other loops would give.
import type { NestedWalk, Sweep } from './nests';
import type { Sample } from './sample';
import type { Walk } from './walks';

function countingUp(length: number): Int32Array {
  const numbers = new Int32Array(length);
  for (let index = 0; index < length; index++) numbers[index] = index;
  return numbers;
}

/** Those of the nest's core, from its first to its last. */
function recordsOf({ cores }: Sample, nest: Sweep[]): Int32Array {
  const from = nest[0].first;
  const records = new Int32Array(nest[nest.length - 1].last + 1 - from);
  let count = 0;
  for (let record = from; record < from + records.length; record++)
    if (cores[record] === cores[from]) records[count++] = record;
  return records.subarray(0, count);
}

/** The strip of each of a nest's records. One that is not of the walk goes with the last that was. */
function stripsOf(sample: Sample, walk: Walk, nest: Sweep[], advance: number, rows: number, records: Int32Array) {
  const origin = sample.addressOf(nest[0].first);
  const rowOf = (record: number, column: number) =>
    Math.round((sample.addressOf(record) - origin - column * advance) / walk.stride);
  const top = nest.reduce((least, { first }, column) => Math.min(least, rowOf(first, column)), 0);
  const bottom =
    nest.reduce((most, { last }, column) => Math.max(most, rowOf(last, column)), 0) + walk.step / walk.stride;

  const { sites } = sample;
  const strips = new Int32Array(records.length);
  for (let nth = 0, column = 0, strip = 0; nth < records.length; nth++) {
    const record = records[nth];
    if (column + 1 < nest.length && record === nest[column + 1].first) column++;
    if (walk.hasSite[sites[record]])
      strip = ((Math.max(top, Math.min(bottom, rowOf(record, column))) - top) / rows) | 0;
    strips[nth] = strip;
  }
  return { strips, count: Math.floor((bottom - top) / rows) + 1 };
}

/** Takes all of them, or none. */
function take(records: Int32Array, isTaken: Uint8Array): boolean {
  for (let nth = 0; nth < records.length; nth++) if (isTaken[records[nth]]) return false;
  for (let nth = 0; nth < records.length; nth++) isTaken[records[nth]] = 1;
  return true;
}

/** A counting sort, which is stable. The records change places only with each other. */
function sortInto(order: Int32Array, records: Int32Array, strips: Int32Array, count: number): void {
  const starts = new Int32Array(count + 1);
  for (let nth = 0; nth < strips.length; nth++) starts[strips[nth] + 1]++;
  for (let strip = 1; strip < count; strip++) starts[strip] += starts[strip - 1];
  for (let nth = 0; nth < strips.length; nth++) order[records[starts[strips[nth]]++]] = records[nth];
}

/**
 * The order in which each nest does `rows` rows in every column before the next rows. One row makes it a swap. Several
 * walks may be of one nest, or of copies that inlining or unrolling has made of it.
 */
export function orderInStrips(sample: Sample, walks: NestedWalk[], rows: number): Int32Array {
  const order = countingUp(sample.count);
  const isTaken = new Uint8Array(sample.count);
  for (const { columns, ...walk } of walks) {
    if (!columns) continue;
    for (const nest of columns.nests) {
      const records = recordsOf(sample, nest);
      if (!take(records, isTaken)) continue;
      const { strips, count } = stripsOf(sample, walk, nest, columns.advance, rows, records);
      sortInto(order, records, strips, count);
    }
  }
  return order;
}
