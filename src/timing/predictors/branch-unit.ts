import type { Snapshot, Stateful } from '../../base/snapshot';
import type { PipelineSpec } from '../../engine/machine';
import { Fact, Kind, kindIn } from '../../trace/instruction-facts';
import type { BranchStatistics } from '../statistics';
import { createPredictor } from '.';
import type { Predictor } from './predictor';
import { ReturnStack } from './return-stack';
import { TargetBuffer } from './target-buffer';

/** Each of the first three is followed by how many of them were mispredicted. */
const enum BranchCount {
  Conditional = 0,
  Jumps = 2,
  Returns = 4,
  WrongDirections = 6,
  Width,
}

/** The longest x86 instruction, for a trace that gives no lengths. */
const LONGEST_INSTRUCTION = 15;

/** Says whether the front end would have gone the right way. It learns each outcome before the next branch. */
export class BranchUnit implements Stateful {
  private readonly counts = new Float64Array(BranchCount.Width);
  private readonly directions: Predictor;
  private readonly targets: TargetBuffer | null;
  private readonly returns: ReturnStack | null;

  constructor({ predictor, btb, returnStack }: PipelineSpec) {
    this.directions = createPredictor(predictor);
    this.targets = btb && new TargetBuffer(btb.sets, btb.ways);
    this.returns = returnStack > 0 ? new ReturnStack(returnStack) : null;
  }

  /** `length` is 1 if it is not known. The last instruction has no `next` address, and its target counts as right. */
  mispredicts(address: number, length: number, facts: number, next: number | undefined): boolean {
    const kind = kindIn(facts);
    const index = length === 4 ? address >>> 2 : address >>> 0;
    const isTaken = (facts & Fact.Taken) !== 0;
    let isWrong = isTaken && next !== undefined && !this.knowsTarget(kind, index, length, next);
    if (kind === Kind.Call || kind === Kind.IndirectCall) this.returns?.push(address);
    if (kind === Kind.Branch) {
      if (this.directions.predict(index, (facts & Fact.Backward) !== 0) !== isTaken) {
        this.counts[BranchCount.WrongDirections]++;
        // With no target to go to, a wrong "taken" falls through, which is right.
        isWrong ||= isTaken || (this.targets?.has(index) ?? true);
      }
      this.directions.learn(index, isTaken);
    }
    const count =
      kind === Kind.Branch ? BranchCount.Conditional : kind === Kind.Return ? BranchCount.Returns : BranchCount.Jumps;
    this.counts[count]++;
    if (isWrong) this.counts[count + 1]++;
    return isWrong;
  }

  resetCounts(): void {
    this.counts.fill(0);
  }

  statistics(): BranchStatistics {
    const countsOf = (kind: BranchCount) => ({ count: this.counts[kind], mispredicts: this.counts[kind + 1] });
    return {
      conditional: countsOf(BranchCount.Conditional),
      jumps: countsOf(BranchCount.Jumps),
      returns: countsOf(BranchCount.Returns),
      wrongDirections: this.counts[BranchCount.WrongDirections],
    };
  }

  saveState(snapshot: Snapshot): void {
    snapshot.arrays(this.counts);
    snapshot.parts([this.directions, this.targets, this.returns]);
  }

  /** With no buffer, a target that is written in the instruction is worked out as it is fetched. */
  private knowsTarget(kind: Kind, index: number, length: number, target: number): boolean {
    if (kind === Kind.Return && this.returns) {
      const distance = target - (this.returns.pop() ?? NaN);
      return length > 1 ? (distance | 0) === length : distance > 0 && distance <= LONGEST_INSTRUCTION;
    }
    return this.targets?.learn(index, target) ?? (kind === Kind.Branch || kind === Kind.Jump || kind === Kind.Call);
  }
}
