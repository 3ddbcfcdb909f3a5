// The tables of src/engine/coherence/protocols, by state and event. A pair with no rule changes nothing.
import { Bus, State, STATE_COUNT } from '../../../src/engine/codes/coherence';
import { Block } from '../base/block';

export class CoreRule {
  /** A request may be `NO_REQUEST`. */
  constructor(
    readonly request: i32,
    readonly to: State,
    /** If another core has the line, a further request, and the state in place of `to`. */
    readonly requestIfShared: i32,
    readonly toIfShared: State,
  ) {}
}

export class SnoopRule {
  constructor(
    readonly to: State,
    readonly supplies: bool,
    readonly writesBack: bool,
  ) {}
}

export class Protocol {
  private readonly coreRules: Block<CoreRule | null> = Block.of<CoreRule | null>(2 * STATE_COUNT);
  private readonly snoopRules: Block<SnoopRule | null> = Block.of<SnoopRule | null>((Bus.Update + 1) * STATE_COUNT);

  addCoreRule(state: State, isWrite: bool, rule: CoreRule): void {
    this.coreRules[i32(isWrite) * STATE_COUNT + state] = rule;
  }

  addSnoopRule(state: State, request: Bus, rule: SnoopRule): void {
    this.snoopRules[request * STATE_COUNT + state] = rule;
  }

  coreRule(state: State, isWrite: bool): CoreRule | null {
    return this.coreRules[i32(isWrite) * STATE_COUNT + state];
  }

  snoopRule(state: State, request: Bus): SnoopRule | null {
    return this.snoopRules[request * STATE_COUNT + state];
  }
}
