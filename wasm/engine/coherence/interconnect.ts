import { Most } from '../../../src/base/most';
import { Bus, CoherenceTrait, State, STATE_COUNT } from '../../../src/engine/codes/coherence';
import { CoreCounter, Message } from '../../../src/engine/codes/counters';
import { advance } from '../base/address';
import { Block } from '../base/block';
import { Line } from '../base/line-table';
import { List } from '../base/list';
import { current } from '../core/access';
import * as tracer from '../host/tracer';
import { Directory } from './directory';
import { Domain } from './domain';
import { Protocol } from './protocol';
import { Transaction } from './transaction';
import { WriteHistory } from './write-history';

/** Delivers requests to the other holders of a line, and applies the protocol's snoop table to each. */
export class Interconnect {
  readonly protocol: Protocol = new Protocol();
  /** Those that follow the protocol come first. */
  readonly domains: List<Domain> = new List<Domain>();
  readonly history: WriteHistory;
  readonly countsByCore: Block<f64> = Block.of<f64>(Most.Cores * CoreCounter.Count);
  readonly messages: Block<f64> = Block.of<f64>(Message.Count);
  /** By old state, then new state. */
  readonly transitions: Block<f64> = Block.of<f64>(STATE_COUNT * STATE_COUNT);
  /** How many domains follow the protocol. */
  private agents: i32 = 0;
  private readonly agentsByCore: Block<Domain> = Block.of<Domain>(Most.Cores);

  constructor(
    readonly directory: Directory,
    /** Coherence is kept in lines of this size. */
    readonly lineSize: i32,
    /** Where caches have sub-blocks, the most bytes around an address that a miss may fetch. Otherwise zero. */
    readonly fetchUnit: i32,
    private readonly traits: i32,
  ) {
    this.history = new WriteHistory(lineSize);
  }

  is(trait: CoherenceTrait): bool {
    return (this.traits & trait) != 0;
  }

  addDomain(firstCore: i32, cores: i32, followsProtocol: bool): Domain {
    const domain = new Domain(this.domains.length, firstCore, cores, followsProtocol, this.lineSize);
    this.domains.push(domain);
    if (!followsProtocol) return domain;
    this.agents++;
    for (let core = firstCore; core < firstCore + cores; core++) this.agentsByCore[core] = domain;
    return domain;
  }

  /** The domain that follows the protocol for a core. */
  @inline
  agentOf(core: i32): Domain {
    return this.agentsByCore[core];
  }

  count(core: i32, counter: CoreCounter): void {
    this.countsByCore[core * CoreCounter.Count + counter] += 1;
  }

  send(request: Bus, transaction: Transaction): void {
    const directory = this.directory;
    const entry = transaction.entry;
    this.messages[request] += 1;
    if (this.is(CoherenceTrait.Broadcasts)) this.messages[Message.Probe] += (this.agents - 1) as f64;
    if (current.isTraced) tracer.request(request);
    if (request == Bus.ReadExclusive || request == Bus.Upgrade) this.history.advance();

    transaction.isShared = false;
    const hasOwner = directory.ownerOf(entry) >= 0;
    for (let index = directory.nextHolder(entry, 0); index >= 0; index = directory.nextHolder(entry, index + 1)) {
      const holder = this.domains[index];
      if (holder.covers(transaction.core)) continue;
      if (holder.followsProtocol) this.snoop(holder, request, transaction, hasOwner);
      else this.snoopCluster(holder, request, transaction);
      if (directory.stateOf(entry, index) != State.I) transaction.isShared = true;
    }
  }

  /** Whether another core has what the level below may lack. Over an exclusive level, even a sharer's copy can be dirty. */
  hasSupplierFor(entry: Line, core: i32): bool {
    const owner = this.directory.ownerOf(entry);
    if (owner >= 0 || !this.is(CoherenceTrait.SharersSupply)) return owner >= 0 && !this.domains[owner].covers(core);
    let sharer = this.directory.nextHolder(entry, 0);
    if (sharer >= 0 && this.domains[sharer].covers(core)) sharer = this.directory.nextHolder(entry, sharer + 1);
    return sharer >= 0 && this.domains[sharer].followsProtocol;
  }

  /** Before a line is read from below, other clusters narrower than `cores` must write back what they have of it. */
  cleanClusters(entry: Line, address: u64, core: i32, cores: i32): void {
    const directory = this.directory;
    for (
      let index = directory.nextHolder(entry, this.agents);
      index >= 0;
      index = directory.nextHolder(entry, index + 1)
    ) {
      const holder = this.domains[index];
      if (holder.cores < cores && !holder.covers(core)) holder.writeBack(address);
    }
  }

  setState(entry: Line, domain: Domain, state: State): void {
    const before = this.directory.stateOf(entry, domain.index);
    if (before == state) return;
    this.directory.setState(entry, domain.index, state);
    if (!domain.followsProtocol) return;
    this.transitions[before * STATE_COUNT + state] += 1;
    if (current.isTraced) tracer.stateChange(domain.index, entry, before, state);
  }

  /** A domain has lost its last copy of a line by eviction. */
  release(entry: Line, domain: Domain): void {
    if (this.directory.stateOf(entry, domain.index) == State.I) return;
    if (!this.is(CoherenceTrait.Broadcasts) && domain.followsProtocol) this.messages[Message.EvictionNotice] += 1;
    this.setState(entry, domain, State.I);
  }

  private snoop(holder: Domain, request: Bus, transaction: Transaction, hasOwner: bool): void {
    const address = transaction.address;
    const state = this.directory.stateOf(transaction.entry, holder.index);
    const rule = this.protocol.snoopRule(state, request);
    const standsIn =
      this.is(CoherenceTrait.SharersSupply) && !hasOwner && !transaction.supplier && request <= Bus.ReadExclusive;
    if (!rule && !standsIn) return;
    this.countProbe(holder, request);
    if (standsIn || (rule && rule.supplies)) this.offer(holder, transaction);
    if (!rule) return;

    const isWrite = request != Bus.Read;
    if (isWrite || state >= State.O) transaction.isContended = true;
    if (rule.writesBack || (isWrite && !this.is(CoherenceTrait.WriterKeepsLine))) holder.writeBack(address);
    else if (isWrite && state >= State.O) transaction.inheritsDirt = true;
    if (rule.to == State.I) {
      this.count(holder.firstCore, CoreCounter.Invalidations);
      return this.invalidate(holder, transaction);
    }
    if (isWrite) holder.disown(address);
    holder.forbidSilentWrites(address);
    this.setState(transaction.entry, holder, rule.to);
  }

  /** A holder that lacks some of the sub-blocks wanted writes back instead, and they all come from below. */
  private offer(holder: Domain, transaction: Transaction): void {
    const unit = this.fetchUnit;
    if (unit > 0) {
      const from = transaction.offset & -unit;
      const to = (transaction.offset + transaction.size + unit - 1) & -unit;
      if (!holder.holdsAll(advance(transaction.address, from), to - from)) return holder.writeBack(transaction.address);
    }
    transaction.supplier = holder;
    if (current.isTraced) tracer.supply(holder.index);
  }

  private snoopCluster(holder: Domain, request: Bus, transaction: Transaction): void {
    if (request == Bus.Read) return;
    this.countProbe(holder, request);
    if (request == Bus.Update) return;
    holder.writeBack(transaction.address);
    this.invalidate(holder, transaction);
  }

  private countProbe(holder: Domain, request: Bus): void {
    if (current.isTraced) tracer.probe(holder.index, request);
    if (this.is(CoherenceTrait.Broadcasts)) return;
    this.messages[Message.Probe] += 1;
    if (request != Bus.Read) this.messages[Message.Acknowledgement] += 1;
  }

  private invalidate(holder: Domain, transaction: Transaction): void {
    const entry = transaction.entry;
    if (this.directory.historyOf(entry) == 0) this.directory.setHistory(entry, this.history.open());
    holder.invalidate(transaction.address, this.history.now);
    this.setState(entry, holder, State.I);
  }
}
