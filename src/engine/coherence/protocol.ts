import type { Bus, State } from '../codes/coherence';

export { Bus, State, STATE_COUNT } from '../codes/coherence';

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
