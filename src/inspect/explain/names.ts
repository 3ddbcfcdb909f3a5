import type { Cache } from '../../engine/cache';
import type { Coherence, Domain } from '../../engine/coherence/coherence';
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

  constructor({ machine, hierarchy }: Simulator) {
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

  cache({ spec, firstCore }: Cache): string {
    const isOnlyOne = spec.sharedBy === this.machine.coreIds.length;
    return isOnlyOne ? spec.name : `${spec.name} of ${describeCores(this.machine, firstCore, spec.sharedBy)}`;
  }

  isTlb({ index }: Cache): boolean {
    return index >= this.machine.caches.length;
  }

  /** Empty for a cache that keeps no coherence state. */
  stateIn({ domain }: Cache, high: number, low: number): string {
    const { coherence } = this;
    return coherence && domain?.followsProtocol
      ? stateName(coherence.protocol, coherence.stateIn(domain, high, low))
      : '';
  }

  /** A bit for each core, the first on the left. */
  holderBits(high: number, low: number): string {
    const agents = this.coherence?.domains.filter(({ followsProtocol }) => followsProtocol) ?? [];
    const holds = (agent: Domain) => this.coherence?.stateIn(agent, high, low) !== State.I;
    if (agents.length <= MOST_BITS) return agents.map((agent) => (holds(agent) ? '1' : '0')).join('');
    const holders = agents.filter(holds).map(({ firstCore }) => this.machine.coreIds[firstCore]);
    return holders.length > 8 ? `${holders.length} cores` : `{${holders.join(', ')}}`;
  }

  directoryEntry(high: number, low: number): string {
    const { coherence } = this;
    if (!coherence) return '';
    // At most one holder is in a state above S, and that is the line's owner.
    const state: State = Math.max(...coherence.domains.map((domain) => coherence.stateIn(domain, high, low)));
    return state === State.I
      ? 'no holder'
      : `${stateName(coherence.protocol, state)}, holders ${this.holderBits(high, low)}`;
  }
}
