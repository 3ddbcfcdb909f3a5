import { NO_REGION, RegionMap } from '../../../base/region-map';
import { Operation } from '../../../trace/records';
import type { Block, Sample } from './sample';

/** An instruction mostly stays in one block, so each site remembers the stretch of addresses that it was last in. */
const enum Memo {
  /** The record from which the regions have been as they are, plus one. */
  Since,
  High,
  First,
  Length,
  Region,
  Width,
}

function resolve(
  sample: Sample,
  map: RegionMap,
  memos: Int32Array,
  from: number,
  to: number,
  regions: Int32Array,
): void {
  const { highs, lows, operations, sites } = sample;
  for (let record = from; record < to; record++) {
    if (operations[record] === Operation.Fetch) continue;
    const memo = Memo.Width * sites[record];
    const offset = (lows[record] - memos[memo + Memo.First]) | 0;
    const isInStretch = memos[memo + Memo.High] === highs[record] && offset >= 0 && offset <= memos[memo + Memo.Length];
    if (!isInStretch || memos[memo + Memo.Since] !== from + 1) {
      memos[memo + Memo.Region] = map.regionOf(highs[record], lows[record]);
      memos[memo + Memo.Since] = from + 1;
      memos[memo + Memo.High] = highs[record];
      memos[memo + Memo.First] = map.stretchFirst;
      memos[memo + Memo.Length] = map.stretchLast - map.stretchFirst;
    }
    regions[record] = memos[memo + Memo.Region];
  }
}

/** Gives the block that a read or write was in at its time. A block that is declared again stays one block. */
export function blockFinder(sample: Sample): (record: number) => Block | undefined {
  const { count, blocks, instructions } = sample;
  const map = new RegionMap();
  const distinct = new Map<string, Block>();
  const regions = new Int32Array(count).fill(NO_REGION);
  const memos = new Int32Array(Memo.Width * instructions.end);
  let resolved = 0;
  for (const block of blocks) {
    const { name, start, length, from } = block;
    if (from >= count) break;
    resolve(sample, map, memos, resolved, from, regions);
    resolved = from;
    const key = `${start} ${length} ${name}`;
    if (!distinct.has(key)) distinct.set(key, block);
    map.add({ name: key, start: BigInt(start), end: BigInt(start) + BigInt(length) });
  }
  resolve(sample, map, memos, resolved, count, regions);
  const byRegion = [...distinct.values()];
  return (record) => (regions[record] === NO_REGION ? undefined : byRegion[regions[record]]);
}
