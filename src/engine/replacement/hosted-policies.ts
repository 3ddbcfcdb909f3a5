import { Snapshot, type Stateful } from '../../base/snapshot';
import type { InstructionFinder } from '../../trace/instruction-finder';
import type { Engine } from '../bridge/engine';
import type { Pointer } from '../bridge/exports';
import { EngineLines } from '../bridge/lines';
import type { CacheSpec } from '../machine';
import type { RequestKind } from '../request';
import { DecisionLog } from './decision-log';
import type { NextUseTable } from './next-use-table';
import type { Access, HostedPolicy, ReplacementPolicy } from './policy';

/** An access in the engine's memory. Each fact is read only if a policy asks for it. */
class EngineAccess implements Access {
  pointer: Pointer = 0;

  constructor(
    private readonly engine: () => Engine,
    private readonly instructions: InstructionFinder,
  ) {}

  get kind(): RequestKind {
    return this.engine().wasm.kindOf(this.pointer);
  }

  get core(): number {
    return this.engine().wasm.coreOf(this.pointer);
  }

  get instructionHigh(): number {
    return this.instructions.find(this.engine().wasm.recordOf(this.pointer)) ? this.instructions.high : 0;
  }

  get instructionLow(): number {
    return this.instructions.find(this.engine().wasm.recordOf(this.pointer)) ? this.instructions.low : 0;
  }

  get isPrefetch(): boolean {
    return this.engine().wasm.isPrefetch(this.pointer) !== 0;
  }

  get isPageWalk(): boolean {
    return this.engine().wasm.isPageWalk(this.pointer) !== 0;
  }

  get count(): number {
    return this.engine().wasm.countOf(this.pointer);
  }
}

/** The policies of one machine that are written in TypeScript. The engine calls each by its place in a list. */
export class HostedPolicies implements Stateful {
  readonly decisions = new DecisionLog();
  private readonly policies: ReplacementPolicy[] = [];
  /** By the id of a cache: how to make its policy, and the first that was made. A second is its no-prefetch baseline's. */
  private readonly makers = new Map<number, (locks: Pointer) => ReplacementPolicy>();
  private readonly byCache = new Map<number, ReplacementPolicy>();
  private readonly access: EngineAccess;

  constructor(
    private readonly engine: () => Engine,
    instructions: InstructionFinder,
  ) {
    this.access = new EngineAccess(engine, instructions);
  }

  get imports(): Record<string, (...values: number[]) => unknown> {
    const { policies, decisions } = this;
    return {
      create: (cache, locks) => this.create(cache, locks),
      onAccess: (policy, line, access) => policies[policy].onAccess?.(line, this.accessAt(access)),
      onHit: (policy, set, way, access) => policies[policy].onHit?.(set, way, this.accessAt(access)),
      onFill: (policy, set, way, line, access) => policies[policy].onFill?.(set, way, line, this.accessAt(access)),
      onInvalidate: (policy, set, way) => policies[policy].onInvalidate?.(set, way),
      chooseVictim: (policy, set, access) =>
        decisions.settle(policies[policy].chooseVictim(set, this.accessAt(access))),
    };
  }

  /** Before the engine builds the cache. */
  expect(cache: number, definition: HostedPolicy, { sets, ways, seed }: CacheSpec, nextUses?: NextUseTable): void {
    const engine = this.engine();
    this.makers.set(cache, (locks) => {
      const isLocked = (set: number, way: number) => locks !== 0 && engine.wasm.isLocked(locks, set * ways + way) !== 0;
      return definition.create({ sets, ways, seed, isLocked, lines: new EngineLines(engine), nextUses });
    });
  }

  of(cache: number): ReplacementPolicy | undefined {
    return this.byCache.get(cache);
  }

  /** Choosing may change a policy, so this is undefined for one that cannot be put back. */
  nextVictim(policy: ReplacementPolicy, set: number): number | undefined {
    if (policy.nextVictim) return policy.nextVictim(set);
    const before = new Snapshot(policy);
    if (!before.isComplete) return undefined;
    const way = policy.chooseVictim(set, this.accessAt(this.engine().wasm.currentAccess()));
    before.restore();
    return way;
  }

  saveState(snapshot: Snapshot): void {
    snapshot.parts([this.decisions, ...this.policies]);
  }

  private create(cache: number, locks: Pointer): number {
    const policy = this.makers.get(cache)?.(locks);
    if (!policy) throw new Error('The engine asked for a policy that is not hosted');
    if (!this.byCache.has(cache)) this.byCache.set(cache, policy);
    return this.policies.push(policy) - 1;
  }

  private accessAt(pointer: Pointer): Access {
    this.access.pointer = pointer;
    return this.access;
  }
}
