import type { PipelineSpec } from '../../engine/machine';
import { Fact, Kind, kindIn } from '../../trace/instruction-facts';
import { createPredictor } from '.';
import type { Predictor } from './predictor';
import { ReturnStack } from './return-stack';
import { TargetBuffer } from './target-buffer';

/** Each of the first three is followed by how many of them were mispredicted. */
export const enum BranchCount {
  Conditional = 0,
  Jumps = 2,
  Returns = 4,
  /** Conditional branches whose direction was wrong, whatever their target. */
  WrongDirections = 6,
  Width,
}

/** Of x86, for a trace that gives no lengths. */
const LONGEST_INSTRUCTION = 15;

/** Says whether the front end would have gone the right way. It learns each outcome before the next branch. */
export class BranchUnit {
  readonly counts = new Float64Array(BranchCount.Width);
  private readonly directions: Predictor;
  private readonly targets: TargetBuffer | null;
  private readonly returns: ReturnStack | null;

  constructor({ predictor, btb, returnStack }: PipelineSpec) {
    this.directions = createPredictor(predictor);
    this.targets = btb && new TargetBuffer(btb.sets, btb.ways);
    this.returns = returnStack > 0 ? new ReturnStack(returnStack) : null;
  }

  /** `length` is 1 if it is not known, and `next` is missing for the last instruction, whose target then counts as right. */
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

  /** With no buffer, a target that is written in the instruction is worked out as it is fetched. */
  private knowsTarget(kind: Kind, index: number, length: number, target: number): boolean {
    if (kind === Kind.Return && this.returns) {
      const distance = target - (this.returns.pop() ?? NaN);
      return length > 1 ? (distance | 0) === length : distance > 0 && distance <= LONGEST_INSTRUCTION;
    }
    return this.targets?.learn(index, target) ?? (kind === Kind.Branch || kind === Kind.Jump || kind === Kind.Call);
  }
}
