/** Dragon's Sc and Sm are S and O. */
export const enum State {
  I,
  S,
  E,
  O,
  M,
}

export const STATE_COUNT = 5;

export const enum Bus {
  /** BusRd: asks for a line to read. */
  Read,
  /** BusRdX: asks for a line to write, and for every other copy to go. */
  ReadExclusive,
  /** BusUpgr: asks for every other copy to go. */
  Upgrade,
  /** BusUpd: sends written bytes to every other copy. */
  Update,
}

/** In place of a `Bus`, in a rule that sends nothing. */
export const NO_REQUEST = -1;

/** Bits that describe how a machine keeps coherence. */
export const enum CoherenceTrait {
  Broadcasts = 1,
  EvictsBeforeFetch = 2,
  /** A writer is sure to hold the whole line dirty, so a dirty copy elsewhere can just be dropped. */
  WriterKeepsLine = 4,
  /** A core that merely shares a line supplies it, because an exclusive level below cannot. */
  SharersSupply = 8,
}
