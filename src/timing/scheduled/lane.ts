import { NO_RECORD } from './backlog';
import { Rank } from './event-queue';
import type { Scheduler } from './scheduler';
import { Starter } from './starter';

/** Starts a core's records in order, one a cycle, while its window has room. Under `blocking` all cores share one. */
export class Lane extends Starter {
  /** The earliest that the next record may start. */
  private nextStart = 0.5;
  private lastStarted = NO_RECORD;
  /** The window: records whose end is not known yet, and a sorted ring of the ends that are. */
  private unfinished = 0;
  private readonly ends: Float64Array;
  private firstEnd = 0;
  private endCount = 0;
  private readonly mask: number;
  private isRunning = false;

  constructor(
    private readonly scheduler: Scheduler,
    private readonly index: number,
    private readonly window: number,
    private readonly cycle: number,
  ) {
    super();
    this.ends = new Float64Array(2 ** Math.ceil(Math.log2(window)));
    this.mask = this.ends.length - 1;
    this.nextStart = 0;
  }

  get idleAt(): number {
    return this.endCount === 0 ? 0 : this.ends[(this.firstEnd + this.endCount - 1) & this.mask];
  }

  wake(): void {
    if (this.isRunning) return;
    const start = this.earliestStart();
    if (start < Infinity) this.scheduler.queue.schedule(this, start, Rank.Start + this.index);
  }

  run(): void {
    const { scheduler, index } = this;
    const { queue, backlog } = scheduler;
    this.isRunning = true;
    for (let start; (start = this.earliestStart()) < Infinity;) {
      const isFirst = queue.wouldBeFirst(start, Rank.Start + index);
      // The only lane need not queue behind what is due sooner, but can run it.
      if (!isFirst && backlog.hasOneLane && queue.runNext()) continue;
      if (!isFirst || !backlog.letsTimePass) {
        queue.schedule(this, start, Rank.Start + index);
        break;
      }
      if (this.unfinished + this.endCount === this.window) {
        this.firstEnd = (this.firstEnd + 1) & this.mask;
        this.endCount--;
      }
      queue.now = start;
      this.nextStart = start + this.cycle;
      this.unfinished++;
      scheduler.start((this.lastStarted = backlog.nextOf(index)), this);
      backlog.noteStart(index);
    }
    this.isRunning = false;
  }

  noteEnd(record: number, served: number, isFetch: boolean): void {
    // An instruction takes a cycle to run once it has been fetched.
    const end = isFetch ? served + this.cycle : served;
    const { ends, mask, firstEnd } = this;
    let place = this.endCount++;
    for (; place > 0 && ends[(firstEnd + place - 1) & mask] > end; place--)
      ends[(firstEnd + place) & mask] = ends[(firstEnd + place - 1) & mask];
    ends[(firstEnd + place) & mask] = end;
    this.unfinished--;
    // A record that takes less than a cycle does not hold up the next for a whole one.
    if (record === this.lastStarted && end < this.nextStart) this.nextStart = end;
    this.wake();
  }

  private earliestStart(): number {
    const { queue, backlog } = this.scheduler;
    if (backlog.nextOf(this.index) === NO_RECORD || this.hasTooManyPrefetches) return Infinity;
    const start = this.nextStart > queue.now ? this.nextStart : queue.now;
    if (this.unfinished + this.endCount < this.window) return start;
    if (this.endCount === 0) return Infinity;
    const roomAt = this.ends[this.firstEnd];
    return roomAt > start ? roomAt : start;
  }
}
