// Turns the stream's entries into records, and counts each under its step, its context and its region.
import { Ending, Entry, Mark, StreamEvent, StreamLimit } from '../../src/programs/stream/codes';
import { BatchLayout, Operation } from '../../src/trace/operation';
import { BATCH, Origin, originsOf } from './batch';
import { Block, findBlock, Region, release, startBatch } from './blocks';
import { filterOf } from './fetches';
import * as host from './host';
import { Items, make } from './memory';
import { Action, findTally, Local, moveTo, Segment, Tally, uncountedTally } from './segments';
import { allocate, blockOf, startStackChanges, Thread, threadAt } from './threads';

@unmanaged
export class Numbered {
  segment: Segment;
}

/** By its number in the stream, less `FirstSegment`. */
export const segments = make<Items<Numbered>>();

let threadIndex = 0;
let openOrigins: usize = 0;
export let recordCount = 0;
/** The records before this have their cores written. */
let coresWritten = 0;
/** Whether `decode` stopped for want of room, and not of input. */
export let isFull = false;

let followsFunction: bool = false;
let followsMarks: bool = false;
let threadsInside = 0;
let isCounting: bool = true;

export function restrict(toFunction: bool, toMarks: bool): void {
  followsFunction = toFunction;
  followsMarks = toMarks;
  isCounting = !toFunction && !toMarks;
}

/** The engine must have given back the slot's last batch. */
export function openBatch(slot: i32): void {
  recordCount = coresWritten = 0;
  openOrigins = originsOf(slot);
  startStackChanges(slot);
  startBatch(slot);
}

/** Returns the first byte that it has not taken. The batch ends before it would have more than `mostRecords`. */
export function decode(from: usize, to: usize, mostRecords: i32): usize {
  let at = from;
  isFull = false;
  while (!isFull && (at = decodeSegments(at, to, mostRecords)) + 4 <= to) {
    const first = load<u32>(at);
    if (first >= (Entry.FirstSegment as u32)) break;
    if (first >= (Entry.FirstThread as u32)) {
      writeCores();
      threadIndex = first - Entry.FirstThread;
      at += 4;
      continue;
    }
    if (at + 8 > to || at + 8 + 4 * load<u32>(at, 4) > to) break;
    takeEvent(first, at + 8, load<i32>(at, 4));
    at += 8 + 4 * load<u32>(at, 4);
  }
  writeCores();
  return at;
}

function writeCores(): void {
  const core = threadAt(threadIndex).core as u8;
  // Between threads there are only a few records, for which a call costs more than a loop.
  if (recordCount - coresWritten > 16)
    memory.fill(BATCH + BatchLayout.Cores + coresWritten, core, recordCount - coresWritten);
  else
    for (let record = coresWritten; record < recordCount; record++) store<u8>(record, core, BATCH + BatchLayout.Cores);
  coresWritten = recordCount;
}

/** Stops at anything but a whole entry of a segment. */
function decodeSegments(from: usize, to: usize, mostRecords: i32): usize {
  const thread = threadAt(threadIndex);
  const numbered = segments.start - 4 * Entry.FirstSegment;
  const isRestricted = followsFunction || followsMarks;
  const filter = filterOf(thread.core);
  let lastLine = filter.lastLine;
  const origins = openOrigins;
  let fetches: u64 = 0;
  let record = recordCount;
  let at = from;
  while (at + 4 <= to && load<u32>(at) >= (Entry.FirstSegment as u32)) {
    let segment = load<Segment>(numbered + 4 * load<u32>(at));
    if (at + segment.bytes > to) break;
    if (record + segment.records > mostRecords) {
      isFull = true;
      break;
    }
    at += 4;
    for (;;) {
      let tally = segment.lastContext == thread.context ? segment.lastTally : findTally(segment, thread.context);
      if (isRestricted) tally = restricted(thread, tally, record);
      if (tally.hasMore && segment.locals) thread.addLocals(changetype<Items<Local>>(segment.locals), record);
      tally.runs++;
      fetches += tally.fetches;
      for (let place = tally.firstAction, end = tally.end; place < end; place += offsetof<Action>()) {
        const action = changetype<Action>(place);
        if (action.operation == Operation.Fetch) {
          if (action.repeatsLine == lastLine) continue;
          lastLine = action.line;
          record = filter.take(action, origins, record);
          continue;
        }
        const address = load<u64>(at);
        at += 8;
        let block = action.block;
        if (!block.has(address)) {
          if (action.isGuarded && address == 0) {
            action.use.accesses--;
            continue;
          }
          moveTo(action, (block = blockOf(thread, address)));
        }
        if (block.structSize != 0 && tally.isCounted) countField(action, block, address);
        Origin.of(origins, record).block = block;
        Origin.of(origins, record).writeRecord(record, action.operation, address, action.size, action.use);
        record++;
      }
      if (!tally.hasMore) break;
      followEnding(thread, tally, load<u64>(at - 8), record);
      if (!segment.next) break;
      segment = changetype<Segment>(segment.next);
    }
  }
  filter.lastLine = lastLine;
  filter.instructions += fetches;
  recordCount = record;
  return at;
}

function countField(action: Action, block: Block, address: u64): void {
  const field = block.fieldAt(address - block.start);
  const counts = changetype<Region>(block.region).fieldCounts + 16 * field;
  store<f64>(counts, load<f64>(counts) + 1);
  action.use.fields |= (1 as u64) << (min(field, StreamLimit.UsedFields - 1) as u64);
}

/** `slot` is the segment's last address, which for a call or a return is that of the return address. */
function followEnding(thread: Thread, tally: Tally, slot: u64, record: i32): void {
  const segment = tally.segment;
  const ending = segment.ending;
  if (ending == Ending.FallsThrough) return;
  if (ending == Ending.TailCalls) thread.dropLocals(thread.frames.length, record);
  else {
    const context = thread.context;
    thread.unwindTo(slot, record);
    if (ending == Ending.Returns) return;
    thread.call(slot, segment);
    // After a `longjmp`, the tally was that of a frame which had gone.
    if (thread.context != context) tally = findTally(segment, thread.context);
  }
  if (tally.calleeContext == 0) tally.calleeContext = host.contextOfCall(tally.context, segment.id) + 1;
  thread.context = tally.calleeContext - 1;
}

function restricted(thread: Thread, tally: Tally, record: i32): Tally {
  if (followsFunction) setInside(thread, tally.isInside, record);
  return isCounting ? tally : uncountedTally(tally);
}

/** Counting is on while any thread is in the function, so the work that it hands to others counts too. */
function setInside(thread: Thread, isInside: bool, record: i32): void {
  if (thread.isInside == isInside) return;
  thread.isInside = isInside;
  threadsInside += isInside ? 1 : -1;
  setCounting(threadsInside > 0, record);
}

function setCounting(isOn: bool, record: i32): void {
  if (isOn != isCounting) host.onCounting(record);
  isCounting = isOn;
}

function takeEvent(event: StreamEvent, words: usize, count: i32): void {
  const thread = threadAt(threadIndex);
  if (event == StreamEvent.Allocation)
    allocate(thread, load<u64>(words), load<u64>(words, 8), load<i32>(words, 16) != 0);
  else if (event == StreamEvent.Release) {
    const block = findBlock(load<u64>(words));
    if (block && block.start == load<u64>(words)) release(block);
  } else if (event == StreamEvent.ThreadStart)
    thread.start(threadIndex, load<u64>(words), load<u64>(words, 8), recordCount);
  else if (event == StreamEvent.ThreadEnd) {
    if (followsFunction) setInside(thread, false, recordCount);
  } else if (event == StreamEvent.Mark) {
    const mark = load<i32>(words);
    if (followsMarks) setCounting(mark == Mark.Toggle ? !isCounting : mark == Mark.Start, recordCount);
    else host.onEvent(event, words, count);
  } else if (event != StreamEvent.Time) host.onEvent(event, words, count);
}
