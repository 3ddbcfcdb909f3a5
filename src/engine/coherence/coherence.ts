import type { Snapshot, Stateful } from '../../base/snapshot';
import type { Clock } from '../events/clock';
import type { CurrentAccess } from '../core/current-access';
import { CoreCounter, Message } from './counts';
import type { Domain, SnoopedCache } from './domain';
import { Interconnect, type InterconnectOptions } from './interconnect';
import { Bus, type CoreRule, type Protocol, State, STATE_COUNT } from './protocol';
import { Transaction } from './transaction';

/** Hears of each access that took a line, or the right to write it, from another core. */
type ContentionObserver = (high: number, low: number) => void;

/** Follows each access of each core through the protocol's core table, and keeps the directory equal to the caches. */
export class Coherence implements Stateful {
  readonly interconnect: Interconnect;
  readonly protocol: Protocol;
  readonly domains: Domain[];
  /** Coherence is kept in lines of this size. */
  readonly lineSize: number;
  /** Whether the access under way is a write that may be repeated without the protocol's knowing. */
  allowsSilentWrites = false;
  /** A victim's write may read its line first, but overwrites all of it, so no other core need be asked. */
  victimsUnderWay = 0;

  private onContention: ContentionObserver | null = null;
  private readonly transaction = new Transaction();
  /** Whether a read that reaches a boundary may be the access's own, and not one caused by a snoop or a flush. */
  private isFetching = false;
  private hasTransferred = false;
  /** Has the writer's copy, which is dirty until the write reaches it, in case making room above evicts it. */
  private keeper: SnoopedCache | null = null;
  private readonly evictsBeforeFetch: boolean;
  private readonly readRule: CoreRule | undefined;
  /** By state. */
  private readonly writeRules: (CoreRule | undefined)[];
  private readonly coresPerAgent: number;
  private readonly hasSubblocks: boolean;
  /** Domain, high and low half of each line that its domain may have lost during the access. */
  private readonly departures: number[] = [];

  constructor(
    options: InterconnectOptions,
    private readonly current: CurrentAccess,
    private readonly clock: Clock,
  ) {
    const { protocol, domains, lineSize } = options;
    this.interconnect = new Interconnect(options, current);
    this.protocol = protocol;
    this.domains = domains;
    this.lineSize = lineSize | 0;
    this.evictsBeforeFetch = options.machine.rules.evict === 'before-fetch';
    this.hasSubblocks = options.fetchUnit > 0;
    this.coresPerAgent = domains[0].cores | 0;
    this.readRule = protocol.core.find((rule) => rule.on === 'read' && rule.in === State.I);
    this.writeRules = Array.from({ length: STATE_COUNT }, (_, state) =>
      protocol.core.find((rule) => rule.on === 'write' && rule.in === state),
    );
  }

  observeContention(observer: ContentionObserver | null): void {
    this.onContention = observer;
  }

  agentOf(core: number): Domain {
    return this.domains[(core / this.coresPerAgent) | 0];
  }

  /** An access within one line is about to go to the core's first cache. */
  begin(isWrite: boolean, high: number, low: number, size: number): void {
    const { transaction } = this;
    transaction.core = this.current.core;
    transaction.high = high;
    transaction.low = low & ~(this.lineSize - 1);
    transaction.offset = low - transaction.low;
    transaction.size = size;
    transaction.entry = 0;
    transaction.supplier = null;
    transaction.isSettled = transaction.isContended = transaction.inheritsDirt = this.hasTransferred = false;
    this.current.tracer?.begin(transaction);
    if (isWrite) this.write(transaction.offset, size);
    this.isFetching = true;
  }

  end(): void {
    this.isFetching = this.allowsSilentWrites = false;
    this.keeper?.domain?.relieve(this.keeper, this.transaction.high, this.transaction.low);
    this.keeper = null;
    if (this.transaction.isContended) this.onContention?.(this.transaction.high, this.transaction.low);
    this.settleDepartures();
  }

  /**
   * A read is leaving `from` for a level that `coresBelow` share. Returns the domain that sends the line instead,
   * if one does.
   */
  fetch(from: Domain, coresBelow: number, high: number, low: number): Domain | null {
    const { transaction, interconnect } = this;
    const isItsLine = transaction.low === (low & ~(this.lineSize - 1)) && transaction.high === high;
    if (!this.isFetching || this.victimsUnderWay > 0 || !isItsLine) {
      if (this.hasSubblocks) this.cleanAroundWriteBack(from, coresBelow, high, low & ~(this.lineSize - 1));
      return null;
    }
    this.isFetching = false;
    if (!transaction.isSettled) this.read(from);
    if (transaction.supplier === null) {
      interconnect.cleanClusters(transaction, coresBelow);
    } else if (!this.hasTransferred) {
      this.hasTransferred = true;
      interconnect.counts.add(transaction.core, CoreCounter.Transfers);
      interconnect.counts.messages[Message.Transfer]++;
      this.clock.coherence();
      this.current.tracer?.transfer(transaction.supplier, transaction);
    }
    this.isFetching = true;
    return transaction.supplier;
  }

  /** A write-back of sub-blocks keeps the rest of what it reads, and under Dragon another cluster may have that dirty. */
  private cleanAroundWriteBack({ firstCore }: Domain, coresBelow: number, high: number, low: number): void {
    const { interconnect } = this;
    interconnect.cleanClusters(
      { entry: interconnect.directory.find(high, low), core: firstCore, high, low },
      coresBelow,
    );
  }

  /** A cluster's cache has taken a line in. */
  noteArrival(domain: Domain, high: number, low: number): void {
    const { interconnect } = this;
    interconnect.setState(interconnect.directory.findOrAdd(high, low & ~(this.lineSize - 1)), domain, State.S);
  }

  /** A line may be moving between a domain's own caches, so whether it is gone is decided when the access ends. */
  noteDeparture(domain: Domain, high: number, low: number): void {
    this.departures.push(domain.index, high, low & ~(this.lineSize - 1));
  }

  settleDepartures(): void {
    const { departures, interconnect } = this;
    if (departures.length === 0) return;
    for (let index = 0; index < departures.length; index += 3) {
      const domain = this.domains[departures[index]];
      const high = departures[index + 1];
      const low = departures[index + 2];
      if (!domain.holds(high, low)) interconnect.release(interconnect.directory.find(high, low), domain);
    }
    while (departures.length > 0) departures.pop();
  }

  /** Whether the current record touches a byte of a line that other cores have written since `time`. */
  isTrueSharing(high: number, low: number, size: number, time: number): boolean {
    const { directory, history } = this.interconnect;
    const start = low & ~(this.lineSize - 1);
    const recordOffset = this.current.offsetFrom(high, start);
    const from = Math.max(recordOffset, low - start);
    const to = Math.min(recordOffset + this.current.size, low - start + size);
    const place = directory.historyOf(directory.find(high, start));
    return from < to && history.othersWroteSince(time, place, from, to - from, this.current.core);
  }

  saveState(snapshot: Snapshot): void {
    snapshot.parts([this.interconnect]);
  }

  private read(from: Domain): void {
    const { transaction, interconnect } = this;
    const { directory } = interconnect;
    const entry = (transaction.entry = directory.findOrAdd(transaction.high, transaction.low));
    transaction.isSettled = true;
    if (from.followsProtocol && directory.stateOf(entry, from.index) === State.I) this.follow(this.readRule, from);
    else if (interconnect.hasSupplierFor(transaction)) interconnect.send(Bus.Read, transaction);
  }

  private write(offset: number, size: number): void {
    const { transaction, interconnect } = this;
    const { directory } = interconnect;
    const { core, high, low } = transaction;
    const agent = this.agentOf(core);
    const entry = (transaction.entry = directory.findOrAdd(high, low));
    const state = directory.stateOf(entry, agent.index);
    const rule = this.writeRules[state];
    transaction.isSettled = true;
    if (state === State.I) {
      this.noteDeparture(agent, high, low); // The write may not allocate.
    } else if (rule?.send !== undefined) {
      interconnect.counts.add(core, CoreCounter.Upgrades);
      this.clock.coherence();
    }
    this.follow(rule, agent);
    if (transaction.inheritsDirt && state !== State.I && this.evictsBeforeFetch)
      this.keeper = agent.keepDirty(high, low);

    const history = directory.historyOf(entry);
    if (history !== 0) interconnect.history.noteWrite(history, offset, size, core);
    this.allowsSilentWrites = history === 0 && state !== State.I && directory.stateOf(entry, agent.index) === State.M;
  }

  private follow(rule: CoreRule | undefined, agent: Domain): void {
    if (rule === undefined) return;
    const { transaction, interconnect } = this;
    if (rule.send !== undefined) interconnect.send(rule.send, transaction);
    const ifShared = rule.send !== undefined && transaction.isShared ? rule.ifShared : undefined;
    if (ifShared?.send !== undefined) interconnect.send(ifShared.send, transaction);
    interconnect.setState(transaction.entry, agent, (ifShared ?? rule).to);
  }
}
