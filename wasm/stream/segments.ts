// The program's code. A segment is a run of instructions, and it has a `Tally` for each context that it runs in.
import { Ending, Step } from '../../src/programs/stream/codes';
import { Operation } from '../../src/trace/operation';
import { Block, Region, UNNAMED } from './blocks';
import * as host from './host';
import { Items, make, pairOf, Table } from './memory';

/** Lines of code are numbered from 1, as they are met. */
export const NO_LINE = -1;

/** A large local of the function that a segment starts. */
@unmanaged
export class Local {
  /** From the stack pointer before the call. */
  offset: i64;
  size: u64;
  region: Region;
}

@unmanaged
export class Segment {
  id: i32;
  ending: Ending;
  steps: usize;
  stepCount: i32;
  locals: Items<Local> | null;
  /** Whether it is in the function that counting is restricted to. */
  isInside: bool;
  /** The rest of its entry, if that is on the other side of that function's edge. */
  next: Segment | null;
}

/** What one step of a tally has done in one region. */
@unmanaged
export class Use {
  /** `UseField`s, or zero. */
  totals: usize;
  action: Action;
  /** While it is its action's use, the tally's runs are still to be added. */
  accesses: i64;
  /** A bit for each field of the region's struct. */
  fields: u64;
  region: Region | null;
  /** Of the same action. */
  next: Use | null;
  tally: Tally;
  /** See `host.chargedInstruction`. It is one more than that, and zero until it is needed. */
  charged: u64;
}

/** A step that makes a record. */
@unmanaged
export class Action {
  operation: u8;
  isGuarded: bool;
  step: u16;
  size: u16;
  /** Of a fetch's `line`. */
  set: u8;
  straddles: bool;
  /** Those of its last access. */
  block: Block;
  use: Use;
  firstUse: Use;
  /** The lines of a fetch's last byte, and of its first. */
  line: i32;
  firstLine: i32;
  /** Of a fetch. */
  address: u64;
}

/** Counts a segment's runs in one context. Its actions follow it: first the reads and writes, and then the fetches. */
@unmanaged
export class Tally {
  runs: u64;
  /** Its fetches, and in the high half those that may be left out and cross an edge. Zero if it is not counted. */
  fetches: u64;
  firstFetch: usize;
  end: usize;
  ending: u8;
  /** Whether it has no locals and no `next`, and counting is not restricted. */
  isPlain: bool;
  isInside: bool;
  isCounted: bool;
  /** After its call. It is one more than that, and zero until it is needed. */
  calleeContext: i32;
  context: i32;
  segment: Segment;
  /** What stands in for it while counting is off. */
  uncounted: Tally | null;
  /** The counted tally that was made before it. */
  previous: Tally | null;

  @inline
  get firstAction(): usize {
    return changetype<usize>(this) + offsetof<Tally>();
  }
}

const tallies = Table.create();
const uses = Table.create();
const lines = Table.create();
let lineCount = 0;
export let newestTally: Tally | null = null;
/** Zero if no fetch is left out. */
let fetchLineSize: u64 = 0;

export let fetchSets = 1;
/** Whether counting goes on and off. */
export let isRestricted: bool = false;

export function setRestricted(): void {
  isRestricted = true;
}

export function leaveOutFetches(lineSize: i32, sets: i32): void {
  fetchLineSize = lineSize;
  fetchSets = sets;
}

export function findTally(segment: Segment, context: i32): Tally {
  let tally = changetype<Tally>(tallies.get(pairOf(segment.id, context)));
  if (changetype<usize>(tally) == 0) {
    const counted = host.countedContext(context, segment.id);
    tally = counted == context ? makeTally(segment, context, true) : findTally(segment, counted);
    tallies.add(pairOf(segment.id, context), changetype<usize>(tally));
  }
  return tally;
}

export function uncountedTally(tally: Tally): Tally {
  if (!tally.uncounted) tally.uncounted = makeTally(tally.segment, tally.context, false);
  return changetype<Tally>(tally.uncounted);
}

function operationAt(segment: Segment, step: i32): i32 {
  return load<i32>(segment.steps + 4 * Step.Words * step);
}

function instructionAt(segment: Segment, step: i32): u64 {
  return load<u64>(segment.steps + 4 * Step.Words * step, 4);
}

/** The line of a fetch's first or last byte. */
function lineOf(segment: Segment, step: i32, isLast: bool): i32 {
  if (fetchLineSize == 0) return NO_LINE;
  const length = operationAt(segment, step) >>> Step.SizeShift;
  const line = (instructionAt(segment, step) + (isLast ? length - 1 : 0)) / fetchLineSize;
  if (lines.get(line) == 0) lines.add(line, ++lineCount);
  return lines.get(line) as i32;
}

function isFetchAt(segment: Segment, step: i32): bool {
  return (operationAt(segment, step) & Step.OperationMask) == Operation.Fetch;
}

/** Whether a step is a fetch that is all in the line where the segment's last fetch ended. */
function repeatsFetch(segment: Segment, step: i32): bool {
  if (fetchLineSize == 0 || !isFetchAt(segment, step)) return false;
  let last = step - 1;
  while (last >= 0 && !isFetchAt(segment, last)) last--;
  if (last < 0) return false;
  const line = lineOf(segment, last, true);
  return lineOf(segment, step, false) == line && lineOf(segment, step, true) == line;
}

function makeTally(segment: Segment, context: i32, isCounted: bool): Tally {
  let actions = 0;
  for (let step = 0; step < segment.stepCount; step++) actions += i32(!repeatsFetch(segment, step));
  const tally = make<Tally>(actions * offsetof<Action>());
  tally.segment = segment;
  tally.context = context;
  tally.isCounted = isCounted;
  tally.isInside = segment.isInside || host.isInside(context);
  tally.ending = segment.ending as u8;
  tally.isPlain = !segment.locals && !segment.next && !isRestricted;
  tally.end = tally.firstAction;
  for (let step = 0; step < segment.stepCount; step++) if (!isFetchAt(segment, step)) addAction(tally, step);
  tally.firstFetch = tally.end;
  for (let step = 0; step < segment.stepCount; step++) {
    if (!isFetchAt(segment, step)) continue;
    const straddles = !repeatsFetch(segment, step) && addAction(tally, step).straddles;
    if (isCounted) tally.fetches += 1 + (u64(straddles) << 32);
  }
  if (isCounted) {
    tally.previous = newestTally;
    newestTally = tally;
  }
  return tally;
}

function addAction(tally: Tally, step: i32): Action {
  const segment = tally.segment;
  const bits = operationAt(segment, step);
  const action = changetype<Action>(tally.end);
  tally.end += offsetof<Action>();
  action.step = step as u16;
  action.operation = (bits & Step.OperationMask) as u8;
  action.isGuarded = (bits & Step.IsGuarded) != 0;
  action.size = (bits >>> Step.SizeShift) as u16;
  action.block = UNNAMED;
  action.use = action.firstUse = make<Use>();
  action.use.action = action;
  action.use.tally = tally;
  if (action.operation != Operation.Fetch) return action;
  action.address = instructionAt(segment, step);
  action.line = lineOf(segment, step, true);
  action.firstLine = lineOf(segment, step, false);
  if (fetchLineSize == 0) return action;
  action.straddles = action.firstLine != action.line;
  action.set = (((action.address + (action.size as u64) - 1) / fetchLineSize) & ((fetchSets - 1) as u64)) as u8;
  return action;
}

/** The action's access in this run of its tally is in another block. */
export function moveTo(action: Action, block: Block): void {
  action.block = block;
  const last = action.use;
  if (last.region == block.region) return;
  const runs = (last.tally.runs as i64) - 1;
  last.accesses += runs;
  action.use = useIn(action, block.region);
  action.use.accesses -= runs;
}

function useIn(action: Action, region: Region | null): Use {
  const first = action.firstUse;
  // Most actions only ever use one region.
  if (first.accesses == 0 && !first.next) first.region = region;
  if (first.region == region) return first;
  const key = pairOf(changetype<u32>(action), changetype<u32>(region));
  if (uses.get(key) != 0) return changetype<Use>(uses.get(key));
  const use = make<Use>();
  use.action = action;
  use.tally = first.tally;
  use.region = region;
  use.next = first.next;
  first.next = use;
  uses.add(key, changetype<usize>(use));
  return use;
}
