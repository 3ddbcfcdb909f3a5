import { Bus, CoherenceTrait, NO_REQUEST, State } from '../../../src/engine/codes/coherence';
import { CoreCounter, Message } from '../../../src/engine/codes/counters';
import { EventKind } from '../../../src/engine/codes/events';
import { alignDown, highOf, lowOf, offsetIn } from '../base/address';
import { Line } from '../base/line-table';
import { List } from '../base/list';
import { Neighbour } from '../cache/neighbour';
import { current } from '../core/access';
import { clock } from '../core/clock';
import { emit } from '../core/event-buffer';
import * as tracer from '../host/tracer';
import { Directory } from './directory';
import { Domain } from './domain';
import { Interconnect } from './interconnect';
import { CoreRule } from './protocol';
import { Transaction } from './transaction';

/** Follows each access of each core through the protocol's core table, and keeps the directory equal to the caches. */
export class Coherence {
  readonly directory: Directory;
  readonly lineSize: i32;
  /** Whether the access under way is a write that may be repeated without the protocol's knowing. */
  allowsSilentWrites: bool = false;
  /** A victim's write may read its line first, but overwrites all of it, so no other core need be asked. */
  victimsUnderWay: i32 = 0;
  /** Whether observers hear of each access that takes a line, or the right to write it, from another core. */
  private isObserved: bool = false;
  private readonly transaction: Transaction = new Transaction();
  /** Whether a read that reaches a boundary may be the access's own, and not one caused by a snoop or a flush. */
  private isFetching: bool = false;
  /** Has the writer's copy, which is dirty until the write reaches it, in case making room above evicts it. */
  private keeper: Neighbour | null = null;
  /** Each line that its domain may have lost during the access. */
  private readonly departingFrom: List<Domain> = new List<Domain>();
  private readonly departing: List<u64> = new List<u64>();

  constructor(readonly interconnect: Interconnect) {
    this.directory = interconnect.directory;
    this.lineSize = interconnect.lineSize;
  }

  observe(): void {
    this.isObserved = true;
  }

  /** Zero, which has no holder, for a line that has never been asked for. */
  entryOf(address: u64): Line {
    return this.directory.lines.find(alignDown(address, this.lineSize));
  }

  /** An access within one line is about to go to the core's first cache. */
  begin(isWrite: bool, address: u64, size: i32): void {
    const transaction = this.transaction;
    const start = alignDown(address, this.lineSize);
    transaction.core = current.core;
    transaction.address = start;
    transaction.offset = offsetIn(address, this.lineSize);
    transaction.size = size;
    transaction.entry = 0;
    transaction.supplier = null;
    transaction.isSettled = transaction.isContended = transaction.inheritsDirt = transaction.hasTransferred = false;
    if (current.isTraced) tracer.begin(current.core, highOf(start), lowOf(start));
    if (isWrite) this.write();
    this.isFetching = true;
  }

  /** In place of `begin` and `end`, for a write hit on a modified line with a history. Returns false for any other line. */
  writeIfContended(address: u64, size: i32): bool {
    const entry = this.entryOf(address);
    const offset = offsetIn(address, this.lineSize);
    const state = this.directory.stateOf(entry, this.interconnect.agentOf(current.core).index);
    return state == State.M && offset + size <= this.lineSize && this.noteWrite(entry, offset, size);
  }

  end(): void {
    const keeper = this.keeper;
    const address = this.transaction.address;
    this.isFetching = this.allowsSilentWrites = false;
    if (keeper) this.interconnect.domains[keeper.domain].relieve(keeper, address);
    this.keeper = null;
    if (this.transaction.isContended && this.isObserved)
      emit(EventKind.Contention, 0, 0, 0, current.record, highOf(address), lowOf(address));
    this.settleDepartures();
  }

  /**
   * A read is leaving `from` for a level that `coresBelow` share. Returns the domain that sends the line instead,
   * if one does.
   */
  fetch(from: Domain, coresBelow: i32, address: u64): Domain | null {
    const transaction = this.transaction;
    const interconnect = this.interconnect;
    const start = alignDown(address, this.lineSize);
    if (!this.isFetching || this.victimsUnderWay > 0 || transaction.address != start) {
      // A write-back of sub-blocks keeps the rest of what it reads, and under Dragon another cluster may have that dirty.
      if (interconnect.fetchUnit > 0)
        interconnect.cleanClusters(this.entryOf(start), start, from.firstCore, coresBelow);
      return null;
    }
    this.isFetching = false;
    if (!transaction.isSettled) this.read(from);
    const supplier = transaction.supplier;
    if (!supplier) {
      interconnect.cleanClusters(transaction.entry, start, transaction.core, coresBelow);
    } else if (!transaction.hasTransferred) {
      transaction.hasTransferred = true;
      interconnect.count(transaction.core, CoreCounter.Transfers);
      interconnect.messages[Message.Transfer] += 1;
      clock.coherence();
      if (current.isTraced) tracer.transfer(supplier.index);
    }
    this.isFetching = true;
    return supplier;
  }

  /** A cluster's cache has taken a line in. */
  noteArrival(domain: Domain, address: u64): void {
    this.interconnect.setState(this.directory.lines.findOrAdd(alignDown(address, this.lineSize)), domain, State.S);
  }

  /** A line may be moving between a domain's own caches, so whether it is gone is decided when the access ends. */
  noteDeparture(domain: Domain, address: u64): void {
    this.departingFrom.push(domain);
    this.departing.push(alignDown(address, this.lineSize));
  }

  @inline
  settleDepartures(): void {
    if (this.departing.length > 0) this.releaseDeparted();
  }

  private releaseDeparted(): void {
    for (let nth = 0; nth < this.departing.length; nth++) {
      const domain = this.departingFrom[nth];
      const address = this.departing[nth];
      if (!domain.holds(address)) this.interconnect.release(this.entryOf(address), domain);
    }
    this.departing.length = this.departingFrom.length = 0;
  }

  /** Whether the current access touches a byte of a cache's line that other cores have written since `time`. */
  isTrueSharing(address: u64, size: i32, time: i32): bool {
    const offset = offsetIn(address, this.lineSize) as i64;
    const accessOffset = (current.address - alignDown(address, this.lineSize)) as i64;
    const from = max(accessOffset, offset);
    const to = min(accessOffset + current.size, offset + size);
    if (from >= to) return false;
    const history = this.directory.historyOf(this.entryOf(address));
    return this.interconnect.history.othersWroteSince(time, history, from as i32, (to - from) as i32, current.core);
  }

  private read(from: Domain): void {
    const transaction = this.transaction;
    const interconnect = this.interconnect;
    const entry = (transaction.entry = this.directory.lines.findOrAdd(transaction.address));
    transaction.isSettled = true;
    if (from.followsProtocol && this.directory.stateOf(entry, from.index) == State.I)
      this.follow(interconnect.protocol.coreRule(State.I, false), from);
    else if (interconnect.hasSupplierFor(entry, transaction.core)) interconnect.send(Bus.Read, transaction);
  }

  private write(): void {
    const transaction = this.transaction;
    const interconnect = this.interconnect;
    const directory = this.directory;
    const core = transaction.core;
    const agent = interconnect.agentOf(core);
    const entry = (transaction.entry = directory.lines.findOrAdd(transaction.address));
    const state = directory.stateOf(entry, agent.index);
    const rule = interconnect.protocol.coreRule(state, true);
    transaction.isSettled = true;
    if (state == State.I) {
      this.noteDeparture(agent, transaction.address); // The write may not allocate.
    } else if (rule && rule.request != NO_REQUEST) {
      interconnect.count(core, CoreCounter.Upgrades);
      clock.coherence();
    }
    this.follow(rule, agent);
    if (transaction.inheritsDirt && state != State.I && interconnect.is(CoherenceTrait.EvictsBeforeFetch))
      this.keeper = agent.keepDirty(transaction.address);

    const hasHistory = this.noteWrite(entry, transaction.offset, transaction.size);
    this.allowsSilentWrites = !hasHistory && state != State.I && directory.stateOf(entry, agent.index) == State.M;
  }

  /** Returns whether the line has a history, which it gets when a core first loses it to another. */
  @inline
  private noteWrite(entry: Line, offset: i32, size: i32): bool {
    const history = this.directory.historyOf(entry);
    if (history == 0) return false;
    this.directory.setHistory(entry, this.interconnect.history.noteWrite(history, offset, size, current.core));
    return true;
  }

  private follow(rule: CoreRule | null, agent: Domain): void {
    if (!rule) return;
    const transaction = this.transaction;
    if (rule.request != NO_REQUEST) this.interconnect.send(rule.request, transaction);
    const isShared = rule.request != NO_REQUEST && transaction.isShared;
    if (isShared && rule.requestIfShared != NO_REQUEST) this.interconnect.send(rule.requestIfShared, transaction);
    this.interconnect.setState(transaction.entry, agent, isShared ? rule.toIfShared : rule.to);
  }
}
