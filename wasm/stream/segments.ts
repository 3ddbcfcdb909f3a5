// The program's code. A segment is a run of instructions, and it has a `Tally` for each context that it runs in.
import { Ending, Step } from '../../src/programs/stream/codes';
import { Operation } from '../../src/trace/operation';
import { Block, Region, UNNAMED } from './blocks';
import * as host from './host';
import { Items, make, pairOf, Table } from './memory';

/** Lines of code are numbered from 1, as they are met. */
const NO_LINE = i32.MIN_VALUE;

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
  /** The last context that it ran in, and the tally for that. */
  lastContext: i32;
  lastTally: Tally;
  /** Of its entry in the stream. */
  bytes: i32;
  /** Those of the whole entry, at most. */
  records: i32;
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
  /** The line of a fetch's last byte. */
  line: i32;
  /** The same, or if it `straddles`, minus the line of its first byte. */
  repeatsLine: i32;
  /** Of a fetch. */
  address: u64;
}

/** Counts a segment's runs in one context. Its actions follow it. */
@unmanaged
export class Tally {
  runs: u64;
  end: usize;
  /** Zero in a tally that is not counted. */
  fetches: i32;
  /** Whether the segment has an ending, locals or a `next`. */
  hasMore: bool;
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
  segment.lastContext = context;
  segment.lastTally = tally;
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
  if (fetchLineSize == 0) return 0;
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
  tally.hasMore = segment.ending != Ending.FallsThrough || segment.locals != null || segment.next != null;
  tally.end = tally.firstAction;
  for (let step = 0; step < segment.stepCount; step++) {
    tally.fetches += i32(isCounted && isFetchAt(segment, step));
    if (!repeatsFetch(segment, step)) addAction(tally, step);
  }
  if (isCounted) {
    tally.previous = newestTally;
    newestTally = tally;
  }
  return tally;
}

function addAction(tally: Tally, step: i32): void {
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
  if (action.operation != Operation.Fetch) return;
  action.address = instructionAt(segment, step);
  action.line = lineOf(segment, step, true);
  action.repeatsLine = NO_LINE;
  if (fetchLineSize == 0) return;
  const first = lineOf(segment, step, false);
  action.straddles = first != action.line;
  action.repeatsLine = action.straddles ? -first : first;
  action.set = (((action.address + (action.size as u64) - 1) / fetchLineSize) & ((fetchSets - 1) as u64)) as u8;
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
