import { Snapshot } from './reflective-snapshot';

export interface CheckpointPlan {
  /** Batches between checkpoints, at first. */
  interval: number;
  budgetBytes: number;
}

/** A quarter of a million records replay in some tens of milliseconds. */
const USUAL_PLAN: CheckpointPlan = { interval: 32, budgetBytes: 256 * 1024 * 1024 };

/** The engine's state before every so many batches. They are thinned out when they outgrow their memory. */
export class Checkpoints {
  private taken: { batch: number; snapshot: Snapshot }[] = [];
  private interval: number;
  private bytes = 0;

  constructor(
    private readonly root: object,
    private readonly plan = USUAL_PLAN,
  ) {
    this.interval = plan.interval;
  }

  beforeBatch(batch: number): void {
    if (batch % this.interval !== 0) return;
    const snapshot = new Snapshot(this.root, this.taken.at(-1)?.snapshot);
    this.taken.push({ batch, snapshot });
    if ((this.bytes += snapshot.ownBytes) <= this.plan.budgetBytes) return;
    this.interval *= 2;
    this.taken = this.taken.filter((checkpoint) => checkpoint.batch % this.interval === 0);
    this.bytes = Snapshot.bytesOf(this.taken.map((checkpoint) => checkpoint.snapshot));
  }

  /** The last one at or before a batch. */
  nearest(batch: number): { batch: number; snapshot: Snapshot } {
    return this.taken.findLast((checkpoint) => checkpoint.batch <= batch) ?? this.taken[0];
  }
}
