// Builds a machine, from the bottom up. src/engine/hierarchy decides what is joined to what.
import { Bus, State } from '../../../src/engine/codes/coherence';
import { HotList, LineEnd, PolicyCode, PrefetcherCode, Straddle, Trigger } from '../../../src/engine/codes/settings';
import { joinHalves } from '../base/address';
import { Level } from '../base/level';
import { LineTable } from '../base/line-table';
import { Cache } from '../cache/cache';
import { LevelsBelow } from '../cache/downlink';
import { CacheParts } from '../cache/parts';
import { CacheSpec } from '../cache/spec';
import { Coherence } from '../coherence/coherence';
import { Directory } from '../coherence/directory';
import { Domain } from '../coherence/domain';
import { Boundary, Entrance } from '../coherence/gates';
import { Interconnect } from '../coherence/interconnect';
import { CoreRule, SnoopRule } from '../coherence/protocol';
import { clock } from '../core/clock';
import { machine } from '../core/machine';
import { PageWalker } from '../core/page-walker';
import { FirstLevel, Port } from '../core/port';

/** Comes first. `caches` counts the config's caches and TLBs. */
export function setUp(caches: i32, straddle: Straddle): void {
  clock.setUp(caches);
  machine.straddle = straddle;
}

export function mainMemory(): Level {
  return machine.memory;
}

export function newLineTable(lineSize: i32): LineTable {
  return new LineTable(lineSize);
}

export function newSpec(
  id: i32,
  index: i32,
  firstCore: i32,
  sharedBy: i32,
  sets: i32,
  ways: i32,
  line: i32,
  traits: i32,
): CacheSpec {
  return new CacheSpec(id, index, firstCore, sharedBy, sets, ways, line, traits);
}

export function setStorage(spec: CacheSpec, subblock: i32, victim: i32, hot: HotList): void {
  spec.subblock = subblock;
  spec.victim = victim;
  spec.hot = hot;
}

export function setPolicy(spec: CacheSpec, policy: PolicyCode, seed: i32, logOfSurvival: f64, horizon: f64): void {
  spec.policy = policy;
  spec.seed = seed;
  spec.logOfSurvival = logOfSurvival;
  spec.horizon = horizon;
}

export function addLock(spec: CacheSpec, firstHigh: i32, firstLow: i32, lastHigh: i32, lastLow: i32): void {
  spec.locks.push(joinHalves(firstHigh, firstLow));
  spec.locks.push(joinHalves(lastHigh, lastLow));
}

export function setPrefetcher(spec: CacheSpec, kind: PrefetcherCode, trigger: Trigger, lineEnd: LineEnd): void {
  spec.prefetch.kind = kind;
  spec.prefetch.trigger = trigger;
  spec.prefetch.lineEnd = lineEnd;
}

export function setPrefetchSizes(
  spec: CacheSpec,
  distance: i32,
  degree: i32,
  buffers: i32,
  depth: i32,
  entries: i32,
): void {
  spec.prefetch.distance = distance;
  spec.prefetch.degree = degree;
  spec.prefetch.buffers = buffers;
  spec.prefetch.depth = depth;
  spec.prefetch.entries = entries;
}

/** `next` is the cache directly below, if there is one. */
export function newLevelsBelow(instructions: Level, data: Level, next: Cache | null): LevelsBelow {
  return new LevelsBelow(instructions, data, next ? next.intake : null);
}

export function newCache(
  spec: CacheSpec,
  lines: LineTable,
  below: LevelsBelow,
  coherence: Coherence | null,
  domain: Domain | null,
): Cache {
  const cache = new Cache(new CacheParts(spec, lines, below, coherence, domain));
  machine.caches.unshift(cache);
  if (domain) domain.join(cache.maintenance);
  return cache;
}

/** Says that requests from `upper` can reach `lower`. For one `upper`, it is called from the top down. */
export function joinLevels(upper: Cache, lower: Cache): void {
  const included = lower.parts.included;
  const exclusion = lower.parts.exclusion;
  const intake = lower.intake;
  if (included) {
    included.join(upper.maintenance);
    upper.parts.below.inclusive.push(lower.maintenance);
  } else if (exclusion && intake) {
    exclusion.above.join(upper.maintenance);
    upper.parts.below.exclusive.push(intake);
  }
}

export function newCoherence(lines: LineTable, domains: i32, lineSize: i32, fetchUnit: i32, traits: i32): Coherence {
  const coherence = new Coherence(new Interconnect(new Directory(domains, lines), lineSize, fetchUnit, traits));
  machine.coherence = coherence;
  return coherence;
}

export function addDomain(coherence: Coherence, firstCore: i32, cores: i32, followsProtocol: bool): Domain {
  return coherence.interconnect.addDomain(firstCore, cores, followsProtocol);
}

export function addCoreRule(
  coherence: Coherence,
  state: State,
  isWrite: bool,
  request: i32,
  to: State,
  requestIfShared: i32,
  toIfShared: State,
): void {
  coherence.interconnect.protocol.addCoreRule(state, isWrite, new CoreRule(request, to, requestIfShared, toIfShared));
}

export function addSnoopRule(
  coherence: Coherence,
  state: State,
  request: Bus,
  to: State,
  supplies: bool,
  writesBack: bool,
): void {
  coherence.interconnect.protocol.addSnoopRule(state, request, new SnoopRule(to, supplies, writesBack));
}

export function newBoundary(
  coherence: Coherence,
  domain: Domain,
  below: Level,
  coresBelow: i32,
  inclusiveBelow: Level | null,
): Level {
  return new Boundary(coherence, domain, below, coresBelow, inclusiveBelow);
}

export function newEntrance(cache: Cache): Level {
  return new Entrance(machine.coherence, cache, cache.spec.line);
}

export function newPageWalker(page: i32, reads: i32): Level {
  return new PageWalker(machine.pageTables, page, reads);
}

export function newFirstLevel(tlb: Cache | null, cache: Cache | null, entrance: Level | null): FirstLevel {
  return new FirstLevel(tlb, cache, entrance);
}

/** For each core in turn. */
export function addPort(instructions: FirstLevel, data: FirstLevel, modifyWrites: bool): void {
  const core = machine.ports.length;
  const entrance = data.entrance;
  const cache = data.cache;
  machine.ports.push(new Port(core, instructions, data, machine.straddle, modifyWrites));
  machine.pageTables.dataLevels[core] = entrance ? entrance : cache ? (cache as Level) : (machine.memory as Level);
}
