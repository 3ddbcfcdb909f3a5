// What each operation costs and waits for. A step returns false if its transaction must wait. Once the transaction is
// resumed, the same step is taken again, at the stage that it named.
import { Server } from '../../engine/result';
import { Cause } from '../ledger';
import { STORE_BUFFER } from '../observer';
import { Priority } from './event-queue';
import { Code, Field, Flag } from './operations';
import type { Fill } from './pending-fills';
import { endRequest, read, write } from './request-steps';
import type { StepContext } from './step-context';
import { type TimedCache, Wait } from './timed-level';
import { Role, Stage, type Transaction } from './transaction';

export function step(context: StepContext, transaction: Transaction): boolean {
  const { at, stage } = transaction;
  const { words } = transaction.operations;
  if (stage === Stage.Store || stage === Stage.HasStoreBuffer) return bufferStore(context, transaction);
  if (stage === Stage.Dependences) return awaitDependences(context, transaction);
  if (stage === Stage.Done) return transaction.advance();
  const cache = context.hierarchy.caches[words[at + Field.Cache]];
  switch (words[at + Field.Code] & Flag.CodeMask) {
    case Code.LookUp:
      return lookUp(context, transaction, cache);
    case Code.Read:
      return read(context, transaction, cache);
    case Code.Write:
      return write(context, transaction, cache);
    case Code.End:
      return end(context, transaction);
    case Code.Prefetch:
      if ((words[at + Field.Code] & Flag.Linked) === 0) startPrefetch(context, transaction, at);
      return transaction.skip();
    case Code.Walk:
      transaction.spendOn(Cause.Tlbs, transaction.time + context.walkLatency, 0);
      transaction.isWalking = true;
      return transaction.advance();
    case Code.Coherence:
      transaction.spendOn(Cause.Coherence, transaction.time + context.coherenceLatency, 0);
      return transaction.advance();
    default:
      return context.memory.serve(transaction)
        ? transaction.advance()
        : transaction.block(Cause.DramQueue, Server.Memory, Stage.Done);
  }
}

function end(context: StepContext, transaction: Transaction): boolean {
  const { words } = transaction.operations;
  const start = transaction.at - words[transaction.at + Field.Partner];
  const code = words[start + Field.Code];
  if ((code & Flag.CodeMask) === Code.Walk) transaction.isWalking = false;
  else endRequest(context, transaction, context.hierarchy.caches[words[start + Field.Cache]], code);
  return transaction.advance();
}

function awaitDependences({ dependences }: StepContext, transaction: Transaction): boolean {
  const obstacle = dependences.nextObstacleTo(transaction.operations);
  if (obstacle === null) return transaction.advance(0);
  obstacle.waiting.push(transaction);
  return transaction.block(Cause.LinesInFlight, obstacle.cacheIndex, Stage.Dependences);
}

/** Marks the line of the look-up or the prefetch at `at` as on its way. */
function openFill(
  { dependences, queue }: StepContext,
  { operations, unrequestedFills }: Transaction,
  at: number,
  { fills }: TimedCache,
  isPrefetch: boolean,
): void {
  const { words } = operations;
  const fill = fills.open(words[at + Field.High], words[at + Field.Low], words[at + Field.Size], isPrefetch);
  unrequestedFills.push(fill);
  dependences.release(operations, at, fill, queue.now);
}

function lookUp(context: StepContext, transaction: Transaction, cache: TimedCache): boolean {
  const { at } = transaction;
  const { words } = transaction.operations;
  const code = words[at + Field.Code];
  const high = words[at + Field.High];
  const low = words[at + Field.Low];
  const latency = (code & Flag.Miss) !== 0 ? cache.missLatency : cache.hitLatency;
  const fills = (code & Flag.Fills) !== 0;
  // A miss that a victim cache serves fetches nothing. Like a hit, it may find that its line is still on its way.
  const mayWait = !fills && !cache.fills.isEmpty && transaction.rank <= cache.rank;
  const awaited = mayWait ? pendingFillFor(transaction, cache, high, low) : null;
  if (fills) openFill(context, transaction, at, cache, false);

  transaction.spendOn(Cause.BusyBanks, cache.bookBank(high, low, transaction.time, cache.hitLatency), cache.index);
  transaction.spend(cache.part, transaction.time + latency, cache.index);
  for (let link = at; words[link + Field.NextPrefetch] !== 0;)
    startPrefetch(context, transaction, (link += words[link + Field.NextPrefetch]));
  if (awaited === null) return transaction.advance();
  cache.waits[awaited.isPrefetch ? Wait.LatePrefetches : Wait.Merges]++;
  awaited.wait(transaction);
  return transaction.block(awaited.isPrefetch ? Cause.LatePrefetches : Cause.LinesInFlight, cache.index, Stage.Done);
}

/** In the record's own line, only the sub-blocks that the record touches matter. */
function pendingFillFor(
  { operations }: Transaction,
  { fills, lineSize }: TimedCache,
  high: number,
  start: number,
): Fill | null {
  const isRecordsLine = operations.high === high && (operations.low & -lineSize) === start;
  return isRecordsLine ? fills.find(high, operations.low, operations.size) : fills.find(high, start, lineSize);
}

function startPrefetch(context: StepContext, transaction: Transaction, at: number): void {
  const { words } = transaction.operations;
  const cache = context.hierarchy.caches[words[at + Field.Cache]];
  const prefetch = context.pool.spawn(transaction, Role.Prefetch, at + Field.Width, at + words[at + Field.Partner]);
  if ((words[at + Field.Code] & Flag.Fills) !== 0) openFill(context, prefetch, at, cache, true);
  context.queue.schedule(prefetch, prefetch.time, Priority.Prefetch + context.prefetchesStarted++);
}

/** A store takes one cycle to enter the store buffer. All of its operations then run from the buffer. */
function bufferStore(context: StepContext, transaction: Transaction): boolean {
  const { operations } = transaction;
  const buffer = context.storeBuffers[operations.core];
  if (transaction.stage === Stage.Store && !buffer.reserve(transaction)) {
    context.storeBufferStalls++;
    return transaction.block(Cause.FullBuffers, STORE_BUFFER, Stage.HasStoreBuffer);
  }
  const buffered = context.pool.spawn(transaction, Role.BufferedWrite, 0, transaction.end);
  buffered.buffer = buffer;
  buffered.stage = Stage.Dependences;
  buffered.writeHigh = operations.high;
  buffered.writeLow = operations.low;
  buffered.writeSize = operations.size;
  buffer.add(buffered);
  transaction.spendOn(Cause.StoreBuffer, transaction.time + context.ledger.timeBase.ticksPerCycle, 0);
  return transaction.advance(transaction.end);
}
