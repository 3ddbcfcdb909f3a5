// The steps of a read or a write that a cache sends to the level below: MSHRs, write buffers, arbiters and buses.
import { Cause } from '../ledger';
import { Priority } from './event-queue';
import { Field, Flag } from './operations';
import type { Fill } from './pending-fills';
import type { StepContext } from './step-context';
import { type TimedCache, type TimedLevel, Wait } from './timed-level';
import { Role, Stage, type Transaction } from './transaction';

export function read(context: StepContext, transaction: Transaction, cache: TimedCache): boolean {
  const { at } = transaction;
  const { words } = transaction.operations;
  const code = words[at + Field.Code];
  transaction.isFetching = (code & Flag.Fetch) !== 0;
  const below = levelAskedBy(code, cache);
  if (transaction.stage === Stage.Start) {
    const opened = (code & Flag.Fills) !== 0 ? transaction.unrequestedFills.pop() : undefined;
    const fill =
      opened ?? cache.fills.open(words[at + Field.High], words[at + Field.Low], words[at + Field.Size], false);
    if (cache.buffer !== null && isServedByBuffer(context, transaction, cache, fill)) return transaction.skip();
    const needsMshr = cache.mshrs !== null && transaction.rank <= cache.rank;
    transaction.openRequest().fill = fill;
    transaction.rank = Math.max(transaction.rank, cache.rank + 1);
    if (needsMshr) fill.mshrs = cache.mshrs;
    if (needsMshr && !cache.mshrs.acquire(transaction, transaction.isFetching)) {
      cache.waits[Wait.MshrStalls]++;
      return transaction.block(Cause.FullMshrs, cache.index, Stage.HasMshr);
    }
  }
  if (below !== null && transaction.stage !== Stage.HasArbiter) {
    below.pendingReads++;
    if (!acquireArbiter(transaction, below)) return false;
  }
  return transaction.advance();
}

export function write(context: StepContext, transaction: Transaction, cache: TimedCache): boolean {
  const { at, stage } = transaction;
  const { words } = transaction.operations;
  const { buffer, dataBelow: below } = cache;
  const size = words[at + Field.Size];
  const isLeavingBuffer = transaction.buffer === buffer && at === transaction.first;
  if (buffer !== null && !isLeavingBuffer && stage !== Stage.HasArbiter && transaction.rank <= cache.rank + 1) {
    if (stage === Stage.Start && !buffer.reserve(transaction)) {
      cache.waits[Wait.BufferStalls]++;
      return transaction.block(Cause.FullBuffers, cache.index, Stage.HasWriteBuffer);
    }
    const buffered = context.pool.spawn(
      transaction,
      Role.BufferedWrite,
      at,
      at + words[at + Field.Partner] + Field.Width,
    );
    buffered.buffer = buffer;
    buffered.writeHigh = words[at + Field.High];
    buffered.writeLow = words[at + Field.Low];
    buffered.writeSize = size;
    buffer.add(buffered);
    return transaction.skip();
  }
  if (stage === Stage.Start) {
    transaction.openRequest();
    transaction.isFetching = false;
    if (below !== null && !acquireArbiter(transaction, below)) return false;
  }
  if (below !== null && hasOwnBus(context, below)) useBus(transaction, below, size, size);
  return transaction.advance();
}

/** The level below has answered. `code` is that of the read or the write. */
export function endRequest(context: StepContext, transaction: Transaction, cache: TimedCache, code: number): void {
  const below = levelAskedBy(code, cache);
  const { fill, holdsArbiter, rankBefore } = transaction.request;
  transaction.depth--;
  transaction.rank = rankBefore;
  if (holdsArbiter) below?.arbiter?.release(transaction.time);
  if (fill !== null) {
    if (below !== null && hasOwnBus(context, below)) {
      // A bus that sends a line in order cannot start until all of the line has come from below.
      if (!below.isCriticalWordFirst) transaction.spendOn(Cause.Buses, transaction.lastByteAt, below.index);
      useBus(transaction, below, fill.size, transaction.bytesAwaited(fill.high, fill.low, fill.size, below));
    }
    below?.noteReadDone();
    const arrival = Math.max(transaction.lastByteAt, transaction.time) + cache.fillLatency;
    transaction.spend(cache.part, transaction.time + cache.fillLatency, cache.index);
    cache.fills.close(fill, arrival);
  }
  if (transaction.depth === 0) transaction.lastByteAt = 0;
}

/** A transfer from another core bypasses the level below. */
function levelAskedBy(code: number, cache: TimedCache): TimedLevel | null {
  if ((code & (Flag.Transfer | Flag.GoesDown)) === Flag.Transfer) return null;
  return (code & Flag.Fetch) !== 0 ? cache.instructionsBelow : cache.dataBelow;
}

/** If a buffered write has only the record's own bytes, the line is still fetched, but off the record's path. */
function isServedByBuffer(context: StepContext, transaction: Transaction, cache: TimedCache, fill: Fill): boolean {
  const { at, operations, role, time } = transaction;
  const { words } = operations;
  if (cache.buffer?.covers(fill.high, fill.low, fill.size)) {
    cache.fills.close(fill, time);
  } else if (
    role === Role.Demand &&
    !transaction.isWalking &&
    isWithin(operations, fill) &&
    cache.buffer?.covers(operations.high, operations.low, operations.size)
  ) {
    const rest = context.pool.spawn(transaction, Role.BackgroundFill, at, at + words[at + Field.Partner] + Field.Width);
    rest.unrequestedFills.push(fill);
    words[at + Field.Code] |= Flag.Fills;
    context.queue.schedule(rest, time, Priority.Work);
  } else {
    return false;
  }
  cache.waits[Wait.BufferHits]++;
  // The hit takes no time, but an explanation should mention it.
  const part = context.ledger.firstCause + Cause.FullBuffers;
  if (role === Role.Demand) context.observer?.span(operations.record, at / Field.Width, part, time, time, cache.index);
  return true;
}

const isWithin = ({ high, low }: { high: number; low: number }, fill: Fill) =>
  high === fill.high && (low - fill.low) >>> 0 < fill.size;

function acquireArbiter(transaction: Transaction, below: TimedLevel): boolean {
  if (below.arbiter === null || transaction.request.rankBefore >= below.rank) return true;
  transaction.request.holdsArbiter = true;
  transaction.rank = Math.max(transaction.rank, below.rank);
  if (below.arbiter.acquire(transaction, transaction.isFetching)) return true;
  below.waits[Wait.ArbiterStalls]++;
  return transaction.block(Cause.Arbiters, below.index, Stage.HasArbiter);
}

/** DRAM books its own data bus. */
const hasOwnBus = ({ hierarchy, memory }: StepContext, below: TimedLevel) =>
  below.bus !== null && (below !== hierarchy.memory || memory.dram === null);

/** Sends `size` bytes over the bus. The transaction goes on once `awaited` of them have crossed. */
function useBus(transaction: Transaction, below: TimedLevel, size: number, awaited: number): void {
  const start = below.bus?.book(0, transaction.time, below.timeOnBus(size)) ?? transaction.time;
  transaction.lastByteAt = Math.max(transaction.lastByteAt, start + below.timeOnBus(size));
  transaction.spendOn(Cause.Buses, start + below.timeOnBus(awaited), below.index);
}
