// The false-sharing misses of a sample, each with the write that caused it.
import { SeededRandom } from '../../../base/seeded-random';
import { Outcome } from '../../../engine/result';
import { Operation } from '../../../trace/records';
import type { Sample } from './sample';

/** Enough to tell who shares a line. They are drawn from all. */
const MOST_CLASHES = 4096;

/** Two records of different cores, on different bytes of one line. */
export interface Clash {
  write: number;
  miss: number;
}

export const isWrite = ({ operations }: Sample, record: number): boolean =>
  operations[record] === Operation.Write || operations[record] === Operation.Modify;

export function clashesOf(sample: Sample, outcomes: Uint8Array, lineSize: number): Clash[] {
  const { count, cores } = sample;
  const lineOf = (record: number) => Math.floor(sample.addressOf(record) / lineSize);
  /** By line: its last write, and the last by any other core than that one's. */
  const writes = new Map<number, { last: number; other: number }>();
  for (let record = 0; record < count; record++)
    if (outcomes[record] === Outcome.FalseSharing && !writes.has(lineOf(record)))
      writes.set(lineOf(record), { last: -1, other: -1 });

  const clashes: Clash[] = [];
  for (let record = 0; record < count; record++) {
    const isMiss = outcomes[record] === Outcome.FalseSharing;
    const line = isMiss || isWrite(sample, record) ? writes.get(lineOf(record)) : undefined;
    if (!line) continue;
    const isSameCore = line.last >= 0 && cores[line.last] === cores[record];
    const write = isSameCore ? line.other : line.last;
    if (isMiss && write >= 0 && sample.addressOf(write) !== sample.addressOf(record))
      clashes.push({ write, miss: record });
    if (isWrite(sample, record)) [line.last, line.other] = [record, write];
  }
  if (clashes.length <= MOST_CLASHES) return clashes;
  // Threads take turns, so an even step could see only one of them.
  const random = new SeededRandom(1);
  return Array.from({ length: MOST_CLASHES }, () => clashes[random.below(clashes.length)]);
}
