// What each operation costs and waits for. A step returns false if its process must wait, and is then taken again at
// the stage that it named.
import { Server } from '../../engine/result';
import { Cause } from '../ledger';
import { Rank } from './event-queue';
import type { Fill } from './fills';
import { STORE_BUFFER } from './observer';
import { Code, Field, Flag } from './operations';
import { type Process, Role } from './process';
import { type CacheStation, type Station, Wait } from './station';

export const enum Stage {
  Start,
  /** A store, which goes to the store buffer as a whole. */
  Store,
  Stored,
  /** Before a record's first operation, while earlier records have claims on its lines. */
  Causes,
  HasBuffer,
  HasMshr,
  HasArbiter,
  Done,
}

export function step(process: Process): boolean {
  const { at, stage, scheduler } = process;
  const { words } = process.program;
  if (stage === Stage.Store || stage === Stage.Stored) return store(process);
  if (stage === Stage.Causes) return awaitCauses(process);
  if (stage === Stage.Done) return advance(process, Field.Width);
  const station = scheduler.stations.all[words[at + Field.Station]];
  switch (words[at + Field.Code] & Flag.CodeMask) {
    case Code.LookUp:
      return lookUp(process, station);
    case Code.Read:
      return read(process, station);
    case Code.Write:
      return write(process, station);
    case Code.End:
      return end(process);
    case Code.Prefetch:
      if ((words[at + Field.Code] & Flag.Linked) === 0) startPrefetch(process, at);
      return skip(process);
    case Code.Walk:
      process.spendOn(Cause.Tlbs, process.time + scheduler.walkLatency, 0);
      process.isWalking = true;
      return advance(process, Field.Width);
    case Code.Coherence:
      process.spendOn(Cause.Coherence, process.time + scheduler.coherenceLatency, 0);
      return advance(process, Field.Width);
    default:
      return scheduler.memory.serve(process)
        ? advance(process, Field.Width)
        : process.block(Cause.DramQueue, Server.Memory, Stage.Done);
  }
}

function advance(process: Process, words: number): true {
  process.at += words;
  process.stage = Stage.Start;
  return true;
}

/** Passes over an operation and all that it encloses. */
const skip = (process: Process) => advance(process, process.program.words[process.at + Field.Partner] + Field.Width);

function awaitCauses(process: Process): boolean {
  const claim = process.scheduler.causality.obstacleTo(process.program, process.end);
  claim?.waiting.push(process);
  return claim === null ? advance(process, 0) : process.block(Cause.LinesInFlight, claim.place, Stage.Causes);
}

/** Lists the line of a look-up or a prefetch as on its way. */
function openFill(
  { scheduler, program, listed }: Process,
  at: number,
  { fills }: CacheStation,
  isPrefetch: boolean,
): void {
  const { words } = program;
  const fill = fills.open(words[at + Field.High], words[at + Field.Low], words[at + Field.Size], isPrefetch);
  listed.push(fill);
  scheduler.causality.settle(program, at, fill, scheduler.queue.now);
}

function lookUp(process: Process, station: CacheStation): boolean {
  const { at, program } = process;
  const { words } = program;
  const code = words[at + Field.Code];
  const high = words[at + Field.High];
  const low = words[at + Field.Low];
  const isMiss = (code & Flag.Miss) !== 0;
  const fills = (code & Flag.Fills) !== 0;
  // A miss that a victim cache serves fetches nothing, and its line too may still be on its way.
  const awaited =
    fills || station.fills.count === 0 || process.rank > station.rank ? null : fillFor(process, station, high, low);
  if (fills) openFill(process, at, station, false);

  process.spendOn(Cause.BusyBanks, station.takeBank(high, low, process.time, station.hitLatency), station.index);
  process.spend(station.part, process.time + (isMiss ? station.missLatency : station.hitLatency), station.index);
  for (let link = at; words[link + Field.NextPrefetch] !== 0;)
    startPrefetch(process, (link += words[link + Field.NextPrefetch]));
  if (awaited === null) return advance(process, Field.Width);
  station.waits[awaited.isPrefetch ? Wait.LatePrefetches : Wait.Merges]++;
  awaited.wait(process);
  return process.block(awaited.isPrefetch ? Cause.LatePrefetches : Cause.LinesInFlight, station.index, Stage.Done);
}

/** In the record's own line, only the sub-blocks that it touches matter. */
function fillFor({ program }: Process, { fills, lineSize }: CacheStation, high: number, start: number) {
  const isRecordsLine = program.high === high && (program.low & -lineSize) === start;
  return isRecordsLine ? fills.find(high, program.low, program.size) : fills.find(high, start, lineSize);
}

function startPrefetch(process: Process, at: number): void {
  const { scheduler, program } = process;
  const { words } = program;
  const station = scheduler.stations.all[words[at + Field.Station]];
  const prefetch = scheduler.spawn(process, Role.Prefetch, at + Field.Width, at + words[at + Field.Partner]);
  if ((words[at + Field.Code] & Flag.Fills) !== 0) openFill(prefetch, at, station, true);
  scheduler.queue.schedule(prefetch, prefetch.time, Rank.Prefetch + scheduler.prefetchesStarted++);
}

/** A transfer from another core passes the level below by. */
function levelAskedBy(code: number, station: CacheStation): Station | null {
  if ((code & (Flag.Transfer | Flag.GoesDown)) === Flag.Transfer) return null;
  return (code & Flag.Fetch) !== 0 ? station.instructionsBelow : station.dataBelow;
}

function read(process: Process, station: CacheStation): boolean {
  const { at } = process;
  const { words } = process.program;
  const code = words[at + Field.Code];
  process.isFetching = (code & Flag.Fetch) !== 0;
  const below = levelAskedBy(code, station);
  if (process.stage === Stage.Start) {
    const listed = (code & Flag.Fills) !== 0 ? process.listed.pop() : undefined;
    const fill =
      listed ?? station.fills.open(words[at + Field.High], words[at + Field.Low], words[at + Field.Size], false);
    if (station.buffer !== null && isServedByBuffer(process, station, fill)) return skip(process);
    const frame = process.pushFrame();
    const needsMshr = station.mshrs !== null && process.rank <= station.rank;
    frame.fill = fill;
    process.rank = Math.max(process.rank, station.rank + 1);
    if (needsMshr) fill.gate = station.mshrs;
    if (needsMshr && !station.mshrs.enter(process)) {
      station.waits[Wait.MshrStalls]++;
      return process.block(Cause.FullMshrs, station.index, Stage.HasMshr);
    }
  }
  if (below === null) return advance(process, Field.Width);
  if (process.stage !== Stage.HasArbiter) {
    below.reads++;
    if (!passArbiter(process, below)) return false;
  }
  return advance(process, Field.Width);
}

/** If a waiting write has only the record's own bytes, the rest of the line is still fetched, off the record's path. */
function isServedByBuffer(process: Process, station: CacheStation, fill: Fill): boolean {
  const { at, program, scheduler } = process;
  if (station.buffer?.covers(fill.high, fill.low, fill.size)) {
    station.fills.close(fill, process.time);
  } else if (
    process.role === Role.Record &&
    !process.isWalking &&
    isWithin(program, fill) &&
    station.buffer?.covers(program.high, program.low, program.size)
  ) {
    const rest = scheduler.spawn(process, Role.Leftover, at, at + program.words[at + Field.Partner] + Field.Width);
    rest.listed.push(fill);
    program.words[at + Field.Code] |= Flag.Fills;
    scheduler.queue.schedule(rest, rest.time, Rank.Work);
  } else {
    return false;
  }
  station.waits[Wait.BufferHits]++;
  scheduler.noteBufferHit(process, station);
  return true;
}

const isWithin = ({ high, low }: { high: number; low: number }, fill: Fill) =>
  high === fill.high && (low - fill.low) >>> 0 < fill.size;

function passArbiter(process: Process, below: Station): boolean {
  if (below.arbiter === null || process.frame.rankBefore >= below.rank) return true;
  process.frame.holdsArbiter = true;
  process.rank = Math.max(process.rank, below.rank);
  if (below.arbiter.enter(process)) return true;
  below.waits[Wait.ArbiterStalls]++;
  return process.block(Cause.Arbiters, below.index, Stage.HasArbiter);
}

function write(process: Process, station: CacheStation): boolean {
  const { at, scheduler } = process;
  const { words } = process.program;
  const { buffer, dataBelow: below } = station;
  const isItsOwnWrite = process.buffer === buffer && at === process.first;
  if (buffer !== null && !isItsOwnWrite && process.stage !== Stage.HasArbiter && process.rank <= station.rank + 1) {
    if (process.stage === Stage.Start && !buffer.reserve(process)) {
      station.waits[Wait.BufferStalls]++;
      return process.block(Cause.FullBuffers, station.index, Stage.HasBuffer);
    }
    const held = scheduler.spawn(process, Role.Buffered, at, at + words[at + Field.Partner] + Field.Width);
    held.buffer = buffer;
    held.writeHigh = words[at + Field.High];
    held.writeLow = words[at + Field.Low];
    held.writeSize = words[at + Field.Size];
    buffer.add(held);
    return skip(process);
  }
  if (process.stage === Stage.Start) {
    process.pushFrame();
    process.isFetching = false;
    if (below !== null && !passArbiter(process, below)) return false;
  }
  if (below !== null && hasOwnBus(process, below))
    useBus(process, below, words[at + Field.Size], words[at + Field.Size]);
  return advance(process, Field.Width);
}

/** DRAM books its own data bus. */
const hasOwnBus = ({ scheduler }: Process, below: Station) =>
  below.bus !== null && (below !== scheduler.stations.memory || scheduler.memory.dram === null);

/** The process goes on once `wanted` of the bytes have crossed. */
function useBus(process: Process, below: Station, size: number, wanted: number): void {
  const start = below.bus?.take(0, process.time, below.timeOnBus(size)) ?? process.time;
  process.tail = Math.max(process.tail, start + below.timeOnBus(size));
  process.spendOn(Cause.Buses, start + below.timeOnBus(wanted), below.index);
}

function end(process: Process): boolean {
  const { scheduler, program } = process;
  const { words } = program;
  const start = process.at - words[process.at + Field.Partner];
  const code = words[start + Field.Code];
  if ((code & Flag.CodeMask) === Code.Walk) {
    process.isWalking = false;
    return advance(process, Field.Width);
  }
  const station = scheduler.stations.all[words[start + Field.Station]];
  const below = levelAskedBy(code, station);
  const { fill, holdsArbiter, rankBefore } = process.frame;
  process.depth--;
  process.rank = rankBefore;
  if (holdsArbiter) below?.arbiter?.leave(process.time);
  if (fill !== null) {
    if (below !== null && hasOwnBus(process, below)) {
      // A bus that sends a line in order cannot start on one that has come only in part.
      if (!below.isCriticalWordFirst) process.spendOn(Cause.Buses, process.tail, below.index);
      useBus(process, below, fill.size, process.wantedOf(fill.high, fill.low, fill.size, below));
    }
    below?.noteReadDone();
    const arrival = Math.max(process.tail, process.time) + station.fillLatency;
    process.spend(station.part, process.time + station.fillLatency, station.index);
    station.fills.close(fill, arrival);
  }
  if (process.depth === 0) process.tail = 0;
  return advance(process, Field.Width);
}

/** The store takes a cycle to enter the buffer, and all of its operations run from there. */
function store(process: Process): boolean {
  const { scheduler, program } = process;
  const buffer = scheduler.storeBuffers[program.core];
  if (process.stage === Stage.Store && !buffer.reserve(process)) {
    scheduler.storeStalls++;
    return process.block(Cause.FullBuffers, STORE_BUFFER, Stage.Stored);
  }
  const held = scheduler.spawn(process, Role.Buffered, 0, process.end);
  held.buffer = buffer;
  held.stage = Stage.Causes;
  held.writeHigh = program.high;
  held.writeLow = program.low;
  held.writeSize = program.size;
  buffer.add(held);
  process.spendOn(Cause.StoreBuffer, process.time + scheduler.ledger.timeBase.ticksPerCycle, 0);
  return advance(process, process.end);
}
