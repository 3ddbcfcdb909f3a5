import type { RecordObserver } from '../analysis/records/record-observer';
import { Snapshot } from '../base/snapshot';
import type { Simulator } from '../engine/simulator';

export interface CheckpointPlan {
  /** Batches between checkpoints, at first. */
  interval: number;
  budgetBytes: number;
}

export interface Checkpoint {
  batch: number;
  snapshot: Snapshot;
}

/** A million records replay in some tens of milliseconds. */
export const USUAL_PLAN: CheckpointPlan = { interval: 128, budgetBytes: 256 * 1024 * 1024 };

/** The engine's state before every so many batches. They are thinned out when they outgrow their memory. */
export class Checkpoints implements RecordObserver {
  private taken: Checkpoint[] = [];
  private interval: number;
  private bytes = 0;
  private batches = 0;
  /** False once a part has been found that does not declare its state. */
  private arePossible = true;

  constructor(
    private readonly simulator: Simulator,
    private readonly plan: CheckpointPlan,
  ) {
    this.interval = plan.interval;
    simulator.hostedPolicies.decisions.start();
  }

  beforeBatch(): void {
    const batch = this.batches++;
    if (!this.arePossible || batch % this.interval !== 0) return;
    const snapshot = new Snapshot(this.simulator, this.taken.at(-1)?.snapshot);
    this.arePossible = snapshot.isComplete;
    if (!this.arePossible) return;
    this.taken.push({ batch, snapshot });
    if ((this.bytes += snapshot.ownBytes) <= this.plan.budgetBytes) return;
    this.interval *= 2;
    this.taken = this.taken.filter((checkpoint) => checkpoint.batch % this.interval === 0);
    this.bytes = Snapshot.bytesOf(this.taken.map((checkpoint) => checkpoint.snapshot));
  }

  /** The last one at or before a batch. Undefined if the run can be replayed only from its start. */
  nearest(batch: number): Checkpoint | undefined {
    return this.taken.findLast((checkpoint) => checkpoint.batch <= batch);
  }
}
