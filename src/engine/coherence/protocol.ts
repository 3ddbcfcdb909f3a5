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

/** What a core does when it reads or writes a line in some state. A pair with no row changes nothing. */
export interface CoreRule {
  in: State;
  on: 'read' | 'write';
  send?: Bus;
  to: State;
  /** Used in place of `to` if another core has the line, with a further request if there is one. */
  ifShared?: { to: State; send?: Bus };
}

/** What a core that holds a line does on another's request. A pair with no row changes nothing. */
export interface SnoopRule {
  in: State;
  on: Bus;
  to: State;
  supplies?: true;
  writesBack?: true;
}

export interface Protocol {
  name: string;
  summary: string;
  /** Indexed by `State`, where they are not the usual letters. */
  stateNames?: readonly string[];
  core: CoreRule[];
  snoop: SnoopRule[];
}

export function stateName({ stateNames }: Protocol, state: State): string {
  return stateNames?.[state] ?? 'ISEOM'[state];
}
