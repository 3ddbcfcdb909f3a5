import type { CacheView } from '../../engine/cache/cache-view';
import type { Coherence } from '../../engine/coherence/coherence';
import type { Domain } from '../../engine/coherence/domain';
import { State, stateName } from '../../engine/coherence/protocol';
import type { Machine } from '../../engine/machine';
import type { Simulator } from '../../engine/simulator';
import { describeCores } from '../../report/text/phrases';

/** Past this, holders are listed by name and not as bits. */
const MOST_BITS = 16;

/** What to call the parts of a machine, and the state of their lines. */
export class Names {
  readonly coherence: Coherence | null;
  readonly hasDirectory: boolean;
  private readonly machine: Machine;

  constructor(private readonly simulator: Simulator) {
    const { machine, hierarchy } = simulator;
    this.machine = machine;
    this.coherence = hierarchy.coherence;
    this.hasDirectory = machine.coherence.by === 'directory';
  }

  core(core: number): string {
    return describeCores(this.machine, core, 1);
  }

  domain({ firstCore, cores }: Domain): string {
    return describeCores(this.machine, firstCore, cores);
  }

  cache({ spec, firstCore }: CacheView): string {
    const isOnlyOne = spec.sharedBy === this.machine.coreIds.length;
    return isOnlyOne ? spec.name : `${spec.name} of ${describeCores(this.machine, firstCore, spec.sharedBy)}`;
  }

  isTlb({ index }: CacheView): boolean {
    return index >= this.machine.caches.length;
  }

  /** Empty for a cache that keeps no coherence state. */
  stateIn(cache: CacheView, high: number, low: number): string {
    const { coherence } = this;
    const { domain } = this.simulator.cacheOf(cache).parts.maintenance;
    if (!coherence || !domain?.followsProtocol) return '';
    return stateName(
      coherence.protocol,
      coherence.interconnect.directory.stateOf(this.entryOf(high, low), domain.index),
    );
  }

  entryOf(high: number, low: number): number {
    const { coherence } = this;
    return coherence?.interconnect.directory.find(high, low & ~(coherence.lineSize - 1)) ?? 0;
  }

  /** A bit for each core, the first on the left. */
  holderBits(entry: number): string {
    const agents = this.coherence?.domains.filter(({ followsProtocol }) => followsProtocol) ?? [];
    const holds = ({ index }: Domain) => this.coherence?.interconnect.directory.stateOf(entry, index) !== State.I;
    if (agents.length <= MOST_BITS) return agents.map((agent) => (holds(agent) ? '1' : '0')).join('');
    const holders = agents.filter(holds).map(({ firstCore }) => this.machine.coreIds[firstCore]);
    return holders.length > 8 ? `${holders.length} cores` : `{${holders.join(', ')}}`;
  }

  directoryEntry(entry: number): string {
    if (!this.coherence) return '';
    const { protocol, interconnect } = this.coherence;
    const { directory } = interconnect;
    const holder = directory.ownerOf(entry) >= 0 ? directory.ownerOf(entry) : directory.nextHolder(entry, 0);
    return holder < 0
      ? 'no holder'
      : `${stateName(protocol, directory.stateOf(entry, holder))}, holders ${this.holderBits(entry)}`;
  }
}
