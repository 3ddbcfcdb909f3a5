import type { Claims } from './claims';
import { type EventQueue, Rank, TimedEvent } from './event-queue';
import type { Gate } from './gate';
import type { Process } from './process';

const BUCKETS = 64;

/** A line, or some of its sub-blocks, on its way into a cache. */
export class Fill extends TimedEvent {
  high = 0;
  low = 0;
  size = 0;
  isPrefetch = false;
  /** The MSHRs that it has one of. */
  gate: Gate | null = null;
  /** Where a record has a claim that lasts until it arrives. */
  claims: Claims | null = null;
  record = 0;
  /** The next in its bucket, or among the spare ones. */
  next: Fill | null = null;
  private readonly waiting: Process[] = [];

  constructor(private readonly fills: Fills) {
    super();
  }

  /** The process is resumed when all of it has arrived. */
  wait(process: Process): void {
    this.waiting.push(process);
  }

  run(): void {
    const { waiting, due } = this;
    for (let index = 0; index < waiting.length; index++) waiting[index].resume(due);
    while (waiting.length > 0) waiting.pop();
    this.gate?.leave(due);
    this.claims?.settle(this.record, this.high, this.low, due);
    this.fills.remove(this);
  }
}

/** The lines that one cache has asked for and not yet got. */
export class Fills {
  count = 0;
  private readonly buckets = Array.from({ length: BUCKETS }, (): Fill | null => null);
  private spare: Fill | null = null;
  private readonly lineBits: number;

  constructor(
    private readonly queue: EventQueue,
    lineSize: number,
  ) {
    this.lineBits = 31 - Math.clz32(lineSize);
  }

  open(high: number, low: number, size: number, isPrefetch: boolean): Fill {
    const fill = this.spare ?? new Fill(this);
    const bucket = this.bucketOf(low);
    this.spare = fill.next;
    fill.high = high;
    fill.low = low;
    fill.size = size;
    fill.isPrefetch = isPrefetch;
    fill.gate = fill.claims = null;
    fill.next = this.buckets[bucket];
    this.buckets[bucket] = fill;
    this.count++;
    return fill;
  }

  close(fill: Fill, arrival: number): void {
    fill.due = arrival;
    if (arrival > this.queue.now) this.queue.schedule(fill, arrival, Rank.Work);
    else fill.run();
  }

  /** The latest that has any byte of a range within one line. */
  find(high: number, low: number, size: number): Fill | null {
    for (let fill = this.buckets[this.bucketOf(low)]; fill !== null; fill = fill.next) {
      const offset = (low - fill.low) | 0;
      if (fill.high === high && offset < fill.size && offset > -size) return fill;
    }
    return null;
  }

  remove(fill: Fill): void {
    const bucket = this.bucketOf(fill.low);
    let before = this.buckets[bucket];
    if (before === fill) this.buckets[bucket] = fill.next;
    else for (; before !== null; before = before.next) if (before.next === fill) before.next = fill.next;
    fill.next = this.spare;
    this.spare = fill;
    this.count--;
  }

  private bucketOf(low: number): number {
    return Math.imul(low >>> this.lineBits, 0x9e3779b1) >>> 26;
  }
}
