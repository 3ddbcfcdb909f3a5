import { STATE_COUNT } from './protocol';

export const enum CoreCounter {
  Invalidations,
  Upgrades,
  Transfers,
  Count,
}

/** The first four are the requests, in the order of `Bus`. */
export const enum Message {
  /** A request delivered to another core. */
  Probe = 4,
  Acknowledgement,
  Transfer,
  WriteBack,
  /** Tells a directory that a core no longer holds a line. */
  EvictionNotice,
  Count,
}

export class CoherenceCounts {
  readonly byCore: Float64Array;
  readonly messages = new Float64Array(Message.Count);
  /** By old state, then new state. */
  readonly transitions = new Float64Array(STATE_COUNT * STATE_COUNT);

  constructor(cores: number) {
    this.byCore = new Float64Array(cores * CoreCounter.Count);
  }

  add(core: number, counter: CoreCounter): void {
    this.byCore[core * CoreCounter.Count + counter]++;
  }

  of(core: number, counter: CoreCounter): number {
    return this.byCore[core * CoreCounter.Count + counter];
  }

  reset(): void {
    for (const counts of [this.byCore, this.messages, this.transitions]) counts.fill(0);
  }
}
