import type { Engine } from '../bridge/engine';
import type { Pointer } from '../bridge/exports';
import { type State, STATE_COUNT } from '../codes/coherence';
import { CoreCounter, Message } from '../codes/counters';
import { LIMITS } from '../../base/limits';
import type { Protocol } from './protocol';

/** The caches that belong to exactly one group of cores: a core's private caches, or a cluster's shared ones. */
export interface Domain {
  index: number;
  firstCore: number;
  cores: number;
  /** The narrowest domains follow the protocol. A wider one just holds a line or does not. */
  followsProtocol: boolean;
  pointer: Pointer;
}

/** A view of the engine's coherence: its counts, and its directory. wasm/engine/coherence has the rules. */
export class Coherence {
  constructor(
    private readonly engine: Engine,
    readonly pointer: Pointer,
    readonly protocol: Protocol,
    readonly domains: Domain[],
    /** Coherence is kept in lines of this size. */
    readonly lineSize: number,
  ) {}

  get messages(): Float64Array {
    return this.engine.floatsAt(this.engine.wasm.messagesAt(this.pointer), Message.Count);
  }

  /** By old state, then new state. */
  get transitions(): Float64Array {
    return this.engine.floatsAt(this.engine.wasm.transitionsAt(this.pointer), STATE_COUNT * STATE_COUNT);
  }

  private get coreCounts(): Float64Array {
    return this.engine.floatsAt(this.engine.wasm.coreCountsAt(this.pointer), LIMITS.cores * CoreCounter.Count);
  }

  countOf(core: number, counter: CoreCounter): number {
    return this.coreCounts[core * CoreCounter.Count + counter];
  }

  /** Of the line that holds an address. */
  stateIn({ index }: Domain, high: number, low: number): State {
    return this.engine.wasm.stateAt(this.pointer, high, low, index);
  }

  get counters(): Float64Array[] {
    return [this.coreCounts, this.messages, this.transitions];
  }
}
