// Sorts hits by their times with no comparisons, whose outcomes the host could not predict.
import { BATCH_CAPACITY } from '../../../src/trace/operation';
import { Block } from '../base/block';

const TIMES = 4 * BATCH_CAPACITY;

/** A bit for each time, and a bit for each word of those. Both are zero between calls. */
const TIME_BITS = memory.data(TIMES / 8, 8);
const WORD_BITS = memory.data(TIMES / 512, 8);
const VALUES = memory.data(4 * TIMES, 8);

/** The high half of each key is a time, and no two have the same. It leaves only the low halves, the earliest first. */
export function sortByDistinctTimes(keys: Block<u64>, count: i32): void {
  const times = Block.at<u64>(TIME_BITS);
  const words = Block.at<u64>(WORD_BITS);
  for (let nth = 0; nth < count; nth++) {
    const time = (keys[nth] >> 32) as i32;
    store<u32>(4 * time, keys[nth] as u32, VALUES);
    times[time >> 6] |= (1 as u64) << (time as u64);
    words[time >> 12] |= (1 as u64) << ((time >> 6) as u64);
  }
  for (let group = 0, nth = 0; nth < count; group++) {
    for (let inGroup = words[group]; inGroup != 0; inGroup &= inGroup - 1) {
      const word = 64 * group + (ctz(inGroup) as i32);
      for (let bits = times[word]; bits != 0; bits &= bits - 1)
        keys[nth++] = load<u32>(4 * (64 * word + (ctz(bits) as i32)), VALUES);
      times[word] = 0;
    }
    words[group] = 0;
  }
}
