import { Block } from './block';

const MOST_TO_INSERT = 48;

/** Sorts the first `count` keys, least first, in place. */
export function sortKeys(keys: Block<u64>, count: i32): void {
  if (count > MOST_TO_INSERT) return heapSort(keys, count);
  for (let next = 1; next < count; next++) {
    const key = keys[next];
    let place = next;
    for (; place > 0 && keys[place - 1] > key; place--) keys[place] = keys[place - 1];
    keys[place] = key;
  }
}

function heapSort(keys: Block<u64>, count: i32): void {
  for (let parent = count / 2 - 1; parent >= 0; parent--) siftDown(keys, parent, count);
  for (let end = count - 1; end > 0; end--) {
    keys.swap(0, end);
    siftDown(keys, 0, end);
  }
}

function siftDown(keys: Block<u64>, from: i32, end: i32): void {
  for (let parent = from, child = 2 * from + 1; child < end; parent = child, child = 2 * child + 1) {
    if (child + 1 < end && keys[child + 1] > keys[child]) child++;
    if (keys[parent] >= keys[child]) return;
    keys.swap(parent, child);
  }
}
