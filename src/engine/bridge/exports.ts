// The functions of wasm/engine/api, which says what each does. A `bool` comes back as 0 or 1.
import type { WasmExports } from '../../base/wasm';
import { type HotList } from '../codes/settings';

/** The place of an object in the engine's memory, or zero for none. */
export type Pointer = number;

export const NULL: Pointer = 0;

interface Building {
  setUp(caches: number, straddle: number): void;
  mainMemory(): Pointer;
  newLineTable(lineSize: number): Pointer;
  newSpec(
    id: number,
    index: number,
    firstCore: number,
    sharedBy: number,
    sets: number,
    ways: number,
    line: number,
    traits: number,
  ): Pointer;
  setStorage(spec: Pointer, subblock: number, victim: number, hot: HotList): void;
  setPolicy(spec: Pointer, policy: number, seed: number, logOfSurvival: number, horizon: number): void;
  addLock(spec: Pointer, firstHigh: number, firstLow: number, lastHigh: number, lastLow: number): void;
  setPrefetcher(spec: Pointer, kind: number, trigger: number, lineEnd: number): void;
  setPrefetchSizes(
    spec: Pointer,
    distance: number,
    degree: number,
    buffers: number,
    depth: number,
    entries: number,
  ): void;
  newLevelsBelow(instructions: Pointer, data: Pointer, next: Pointer): Pointer;
  newCache(spec: Pointer, lines: Pointer, below: Pointer, coherence: Pointer, domain: Pointer): Pointer;
  joinLevels(upper: Pointer, lower: Pointer): void;
  newCoherence(lines: Pointer, domains: number, lineSize: number, fetchUnit: number, traits: number): Pointer;
  addDomain(coherence: Pointer, firstCore: number, cores: number, followsProtocol: boolean): Pointer;
  addCoreRule(
    coherence: Pointer,
    state: number,
    isWrite: boolean,
    request: number,
    to: number,
    requestIfShared: number,
    toIfShared: number,
  ): void;
  addSnoopRule(
    coherence: Pointer,
    state: number,
    request: number,
    to: number,
    supplies: boolean,
    writesBack: boolean,
  ): void;
  newBoundary(
    coherence: Pointer,
    domain: Pointer,
    below: Pointer,
    coresBelow: number,
    inclusiveBelow: Pointer,
  ): Pointer;
  newEntrance(cache: Pointer): Pointer;
  newPageWalker(page: number, reads: number): Pointer;
  newFirstLevel(tlb: Pointer, cache: Pointer, entrance: Pointer): Pointer;
  addPort(instructions: Pointer, data: Pointer, modifyWrites: boolean): void;
}

interface Running {
  columnAt(column: number): Pointer;
  eventsAt(): Pointer;
  simulate(from: number, to: number): number;
  addFetchHits(core: number, count: number, split: number): void;
  plainFetches(): number;
  flushAtEnd(lastRecord: number): void;
  setTraced(isTraced: boolean): void;
  observeCache(cache: Pointer, interests: number): void;
  observeContention(coherence: Pointer): void;
  keepHistory(cache: Pointer): void;
  stopCountingResidents(cache: Pointer): void;
  latenciesAt(): Pointer;
  ticksByEventAt(): Pointer;
  ticksByCoreAt(): Pointer;
  pendingTicks(): number;
}

interface Viewing {
  numbersAt(): Pointer;
  cacheCountersAt(cache: Pointer): Pointer;
  portCountersAt(core: number): Pointer;
  memoryCountersAt(): Pointer;
  walkCountersAt(): Pointer;
  lineAt(cache: Pointer, high: number, low: number): Pointer;
  slotOf(cache: Pointer, line: Pointer): number;
  lineIn(cache: Pointer, slot: number): Pointer;
  isDirty(cache: Pointer, slot: number): number;
  locksOf(cache: Pointer): Pointer;
  isLocked(locks: Pointer, slot: number): number;
  isUnusedPrefetch(cache: Pointer, slot: number): number;
  validSubblocks(cache: Pointer, slot: number): number;
  dirtySubblocks(cache: Pointer, slot: number): number;
  holdsAny(cache: Pointer, high: number, low: number, size: number): number;
  holdsAll(cache: Pointer, high: number, low: number, size: number): number;
  residentPrefetches(cache: Pointer): number;
  historyAt(cache: Pointer, line: Pointer): Pointer;
  nextVictim(cache: Pointer, set: number): number;
  describePolicy(cache: Pointer, set: number): number;
  describePrefetcher(cache: Pointer, rows: number): number;
  describeVictims(cache: Pointer): number;
  coreCountsAt(coherence: Pointer): Pointer;
  messagesAt(coherence: Pointer): Pointer;
  transitionsAt(coherence: Pointer): Pointer;
  stateAt(coherence: Pointer, high: number, low: number, domain: number): number;
  currentAccess(): Pointer;
  kindOf(access: Pointer): number;
  coreOf(access: Pointer): number;
  recordOf(access: Pointer): number;
  countOf(access: Pointer): number;
  isPrefetch(access: Pointer): number;
  isPageWalk(access: Pointer): number;
}

export interface EngineExports extends WasmExports, Building, Running, Viewing {
  fixedStateStart(): Pointer;
  fixedStateEnd(): Pointer;
  heapStart(): Pointer;
  heapEnd(): Pointer;
  rewindHeap(end: Pointer): void;
  stopEvents(): void;

  // wasm/engine/api/analysing.ts
  keepHeat(cache: Pointer, rows: number, rowShift: number): Pointer;
  heatCountsAt(column: Pointer): Pointer;
  heatLinesAt(column: Pointer): Pointer;
  newOwners(finder: number): Pointer;
  resetOwners(owners: Pointer, count: number): void;
  countByAddress(owners: Pointer, from: number, to: number): void;
  countByInstruction(owners: Pointer, from: number, to: number, hasInstructions: boolean): void;
  countListed(owners: Pointer, listedCount: number, onlyServed: boolean, dataLine: number, fetchLine: number): number;
  dataMissesAt(owners: Pointer): Pointer;
  listedTotalsAt(owners: Pointer): Pointer;
  ownersAt(owners: Pointer): Pointer;
  ownerCountsAt(owners: Pointer): Pointer;
}
