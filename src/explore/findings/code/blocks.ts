import { NO_REGION, RegionMap } from '../../../base/region-map';
import { Operation } from '../../../trace/records';
import type { Block, Sample } from './sample';

/** Gives the block that a read or write was in at its time. A block that is declared again stays one block. */
export function blockFinder(sample: Sample): (record: number) => Block | undefined {
  const { count, highs, lows, operations, blocks } = sample;
  const map = new RegionMap();
  const distinct = new Map<string, Block>();
  const ofRecords = new Int32Array(count).fill(NO_REGION);
  let record = 0;
  function resolveUpTo(end: number): void {
    for (; record < end; record++)
      if (operations[record] !== Operation.Fetch) ofRecords[record] = map.regionOf(highs[record], lows[record]);
  }
  for (const block of blocks) {
    const { name, start, length, from } = block;
    if (from >= count) break;
    resolveUpTo(from);
    const key = `${start} ${length} ${name}`;
    if (!distinct.has(key)) distinct.set(key, block);
    else if (map.nameOf(Math.floor(start / 2 ** 32), start | 0) === key) continue;
    map.add({ name: key, start: BigInt(start), end: BigInt(start) + BigInt(length) });
  }
  resolveUpTo(count);
  const byRegion = [...distinct.values()];
  return (index) => (ofRecords[index] === NO_REGION ? undefined : byRegion[ofRecords[index]]);
}
