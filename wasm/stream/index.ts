// The decoder of the stream that valgrind-tool/ writes. src/programs/stream/decoder.ts has the other side.
import { Ending, Step, StreamLimit } from '../../src/programs/stream/codes';
import { Operation } from '../../src/trace/operation';
import { addBlock, Block, Region } from './blocks';
import { segments } from './decode';
import { Items, make } from './memory';
import { fetchSets, Local, Segment } from './segments';

export { BATCH, originsOf } from './batch';
export { decode, isFull, openBatch, recordCount, restrict } from './decode';
export { addTicks, countListed, LISTED, listedMisses, listedMissTicks, setCaches, visitTallies } from './results';
export { instructionsOf, leftOutStraddlesOf } from './fetches';
export { leaveOutFetches } from './segments';
export { declareRegions, writeInstructions } from './storing';
export { setCores, threadCount } from './threads';

export const INPUT = memory.data(StreamLimit.InputBytes, 64);

let newest: Segment | null = null;

/** With `continues`, it is the rest of the last one's entry. */
export function addSegment(id: i32, steps: usize, count: i32, ending: Ending, isInside: bool, continues: bool): void {
  const segment = make<Segment>(4 * Step.Words * count);
  segment.id = id;
  segment.ending = ending;
  segment.isInside = isInside;
  segment.stepCount = count;
  segment.steps = changetype<usize>(segment) + offsetof<Segment>();
  memory.copy(segment.steps, steps, 4 * Step.Words * count);
  if (continues) changetype<Segment>(newest).next = segment;
  newest = segment;

  const entry = continues ? segments.at(segments.length - 1) : segments.push();
  if (!continues) {
    entry.segment = segment;
    entry.context = -1;
    entry.bytes = 4;
    // A fetch that was left out may be written now: one for each set, and then each of its own.
    entry.records = fetchSets as u16;
  }
  entry.records += (2 * count) as u16;
  for (let step = 0; step < count; step++)
    if ((load<i32>(steps + 4 * Step.Words * step) & Step.OperationMask) != Operation.Fetch) entry.bytes += 8;
}

/** To the newest segment, the highest first. */
export function addLocal(region: Region, offset: f64, size: f64): void {
  const segment = changetype<Segment>(newest);
  if (!segment.locals) segment.locals = make<Items<Local>>();
  const local = changetype<Items<Local>>(segment.locals).push();
  local.region = region;
  local.offset = offset as i64;
  local.size = size as u64;
}

/** `fields` counts one more than the struct has, for its padding. */
export function addRegion(structSize: i32, fields: i32): Region {
  const region = make<Region>();
  region.structSize = structSize;
  if (structSize == 0) return region;
  region.fieldIndexes = heap.alloc(2 * structSize);
  region.fieldCounts = heap.alloc(16 * fields);
  return region;
}

export function fieldIndexesOf(region: Region): usize {
  return region.fieldIndexes;
}

export function fieldCountsOf(region: Region): usize {
  return region.fieldCounts;
}

export function newestStartOf(region: Region): f64 {
  return changetype<Block>(region.newest).start as f64;
}

export function newestSizeOf(region: Region): f64 {
  return changetype<Block>(region.newest).size as f64;
}

export function addGlobal(region: Region, start: f64, size: f64): void {
  addBlock(region, start as u64, size as u64, true);
}
