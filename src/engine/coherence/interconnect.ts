import type { Snapshot, Stateful } from '../../base/snapshot';
import type { LineTable } from '../cache/line-table';
import type { CurrentAccess } from '../core/current-access';
import type { Machine } from '../machine';
import { CoherenceCounts, CoreCounter, Message } from './counts';
import { Directory } from './directory';
import type { Domain } from './domain';
import { Bus, type Protocol, type SnoopRule, State, STATE_COUNT } from './protocol';
import type { Transaction } from './transaction';
import { WriteHistory } from './write-history';

export interface InterconnectOptions {
  machine: Machine;
  protocol: Protocol;
  domains: Domain[];
  lineSize: number;
  /** For the directory. */
  lines: LineTable;
  /** Whether a writer is sure to hold the whole line dirty, so that a dirty copy elsewhere can just be dropped. */
  writerKeepsLine: boolean;
  /** Whether a core that merely shares a line supplies it, because an exclusive level below cannot. */
  sharersSupply: boolean;
  /** Where caches have sub-blocks, the most bytes around an address that a miss may fetch. Otherwise zero. */
  fetchUnit: number;
}

/** Delivers requests to the other holders of a line, and applies the protocol's snoop table to each. */
export class Interconnect implements Stateful {
  readonly directory: Directory;
  readonly history: WriteHistory;
  readonly counts: CoherenceCounts;
  /** By request, then state. */
  private readonly snoopRules: (SnoopRule | undefined)[] = [];
  private readonly broadcasts: boolean;
  private readonly otherAgents: number;

  constructor(
    private readonly options: InterconnectOptions,
    private readonly current: CurrentAccess,
  ) {
    const { machine, protocol, domains, lineSize } = options;
    this.directory = new Directory(domains.length, options.lines);
    this.history = new WriteHistory(lineSize);
    this.counts = new CoherenceCounts(machine.coreIds.length);
    this.broadcasts = machine.coherence.by === 'snooping';
    this.otherAgents = domains.filter((domain) => domain.followsProtocol).length - 1;
    for (let index = 0; index <= Bus.Update * STATE_COUNT + State.M; index++) {
      this.snoopRules.push(protocol.snoop.find((rule) => rule.on * STATE_COUNT + rule.in === index));
    }
  }

  send(request: Bus, transaction: Transaction): void {
    const { directory, counts } = this;
    const { entry, core } = transaction;
    counts.messages[request]++;
    if (this.broadcasts) counts.messages[Message.Probe] += this.otherAgents;
    this.current.tracer?.request(request, transaction);
    if (request === Bus.ReadExclusive || request === Bus.Upgrade) this.history.now++;

    transaction.isShared = false;
    const hasOwner = directory.ownerOf(entry) >= 0;
    for (let index = directory.nextHolder(entry, 0); index >= 0; index = directory.nextHolder(entry, index + 1)) {
      const holder = this.options.domains[index];
      if (holder.covers(core)) continue;
      if (holder.followsProtocol) this.snoop(holder, request, transaction, hasOwner);
      else this.snoopCluster(holder, request, transaction);
      transaction.isShared ||= directory.stateOf(entry, index) !== State.I;
    }
  }

  /** Whether another core has what the level below may lack. Over an exclusive level, even a sharer's copy can be dirty. */
  hasSupplierFor({ entry, core }: Transaction): boolean {
    const { directory } = this;
    const { domains, sharersSupply } = this.options;
    const owner = directory.ownerOf(entry);
    if (owner >= 0 || !sharersSupply) return owner >= 0 && !domains[owner].covers(core);
    let sharer = directory.nextHolder(entry, 0);
    if (sharer >= 0 && domains[sharer].covers(core)) sharer = directory.nextHolder(entry, sharer + 1);
    return sharer >= 0 && domains[sharer].followsProtocol;
  }

  /** Before a line is read from below, other clusters narrower than `cores` must write back what they have of it. */
  cleanClusters({ entry, core, high, low }: Pick<Transaction, 'entry' | 'core' | 'high' | 'low'>, cores: number): void {
    const { directory } = this;
    for (
      let index = directory.nextHolder(entry, this.otherAgents + 1);
      index >= 0;
      index = directory.nextHolder(entry, index + 1)
    ) {
      const holder = this.options.domains[index];
      if (holder.cores < cores && !holder.covers(core)) holder.writeBack(high, low);
    }
  }

  setState(entry: number, domain: Domain, state: State): void {
    const before = this.directory.stateOf(entry, domain.index);
    if (before === state) return;
    this.directory.setState(entry, domain.index, state);
    if (!domain.followsProtocol) return;
    this.counts.transitions[before * STATE_COUNT + state]++;
    this.current.tracer?.stateChange(domain, entry, before, state);
  }

  /** A domain has lost its last copy of a line by eviction. */
  release(entry: number, domain: Domain): void {
    if (this.directory.stateOf(entry, domain.index) === State.I) return;
    if (!this.broadcasts && domain.followsProtocol) this.counts.messages[Message.EvictionNotice]++;
    this.setState(entry, domain, State.I);
  }

  saveState(snapshot: Snapshot): void {
    const { byCore, messages, transitions } = this.counts;
    snapshot.arrays(byCore, messages, transitions);
    snapshot.parts([this.directory.lines, this.history]);
  }

  private snoop(holder: Domain, request: Bus, transaction: Transaction, hasOwner: boolean): void {
    const { entry, high, low } = transaction;
    const rule = this.snoopRules[request * STATE_COUNT + this.directory.stateOf(entry, holder.index)];
    const standsIn =
      this.options.sharersSupply && !hasOwner && transaction.supplier === null && request <= Bus.ReadExclusive;
    if (!rule && !standsIn) return;
    this.countProbe(holder, request, transaction);
    if (standsIn || rule?.supplies) this.offer(holder, transaction);
    if (!rule) return;

    const isWrite = request !== Bus.Read;
    transaction.isContended ||= isWrite || rule.in >= State.O;
    if (rule.writesBack || (isWrite && !this.options.writerKeepsLine)) holder.writeBack(high, low);
    else if (isWrite && rule.in >= State.O) transaction.inheritsDirt = true;
    if (rule.to === State.I) {
      this.counts.add(holder.firstCore, CoreCounter.Invalidations);
      this.invalidate(holder, transaction);
      return;
    }
    if (isWrite) holder.disown(high, low);
    holder.forbidSilentWrites(high, low);
    this.setState(entry, holder, rule.to);
  }

  /** A holder that lacks some of the sub-blocks wanted writes back instead, and they all come from below. */
  private offer(holder: Domain, transaction: Transaction): void {
    const { fetchUnit } = this.options;
    const { high, low, offset, size } = transaction;
    if (fetchUnit > 0) {
      const from = offset & -fetchUnit;
      const to = (offset + size + fetchUnit - 1) & -fetchUnit;
      if (!holder.holdsAll(high, low + from, to - from)) return holder.writeBack(high, low);
    }
    transaction.supplier = holder;
    this.current.tracer?.supply(holder, transaction);
  }

  private snoopCluster(holder: Domain, request: Bus, transaction: Transaction): void {
    if (request === Bus.Read) return;
    this.countProbe(holder, request, transaction);
    if (request === Bus.Update) return;
    holder.writeBack(transaction.high, transaction.low);
    this.invalidate(holder, transaction);
  }

  private countProbe(holder: Domain, request: Bus, transaction: Transaction): void {
    this.current.tracer?.probe(holder, request, transaction);
    if (this.broadcasts) return;
    this.counts.messages[Message.Probe]++;
    if (request !== Bus.Read) this.counts.messages[Message.Acknowledgement]++;
  }

  private invalidate(holder: Domain, { entry, high, low }: Transaction): void {
    const { directory, history } = this;
    if (directory.historyOf(entry) === 0) directory.setHistory(entry, history.open());
    holder.invalidate(high, low, history.now);
    this.setState(entry, holder, State.I);
  }
}
