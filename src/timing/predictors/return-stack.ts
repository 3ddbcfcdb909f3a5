import type { Snapshot, Stateful } from '../../base/snapshot';

/** The addresses of the last calls. When it is full, a call pushes out the oldest. */
export class ReturnStack implements Stateful {
  private readonly calls: Int32Array;
  private top = 0;
  private depth = 0;

  constructor(entries: number) {
    this.calls = new Int32Array(entries);
  }

  push(call: number): void {
    this.top = (this.top + 1) % this.calls.length;
    this.calls[this.top] = call;
    this.depth = Math.min(this.depth + 1, this.calls.length);
  }

  pop(): number | undefined {
    if (this.depth === 0) return undefined;
    const call = this.calls[this.top];
    this.top = (this.top + this.calls.length - 1) % this.calls.length;
    this.depth--;
    return call;
  }

  saveState(snapshot: Snapshot): void {
    const { top, depth } = this;
    snapshot.fields(this, { top, depth });
    snapshot.arrays(this.calls);
  }
}
