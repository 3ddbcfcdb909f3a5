import type { Process } from './process';

/** A record's word that it will bring a line to a cache. */
export class Claim {
  high = 0;
  line = 0;
  record = 0;
  /** Of the cache, as in `TimingObserver.span`. */
  place = 0;
  next: Claim | null = null;
  readonly waiting: Process[] = [];
}

/** Claims on lines, which must be made in the order of their records. */
export class Claims {
  count = 0;
  private readonly heads: (Claim | null)[];
  private readonly tails: (Claim | null)[];
  private readonly hashShift: number;
  private spare: Claim | null = null;
  private readonly lineBits: number;

  /** Claims that several cores see are made far ahead, and so are many. */
  constructor(lineSize: number, isShared: boolean) {
    this.hashShift = isShared ? 22 : 26;
    this.heads = Array.from({ length: 2 ** (32 - this.hashShift) }, () => null);
    this.tails = [...this.heads];
    this.lineBits = 31 - Math.clz32(lineSize);
  }

  add(high: number, low: number, record: number, place: number): void {
    const claim = this.spare ?? new Claim();
    const bucket = this.bucketOf(low);
    const tail = this.tails[bucket];
    this.spare = claim.next;
    claim.high = high;
    claim.line = low >> this.lineBits;
    claim.record = record;
    claim.place = place;
    claim.next = null;
    if (tail === null) this.heads[bucket] = claim;
    else tail.next = claim;
    this.tails[bucket] = claim;
    this.count++;
  }

  /** The last that a record before this one has made on a line. */
  findBefore(record: number, high: number, low: number): Claim | null {
    let found = null;
    for (let claim = this.heads[this.bucketOf(low)]; claim !== null && claim.record < record; claim = claim.next) {
      if (claim.line === low >> this.lineBits && claim.high === high) found = claim;
    }
    return found;
  }

  /** Removes one of a record's claims on a line, and resumes those who waited for it. */
  settle(record: number, high: number, low: number, now: number): void {
    const bucket = this.bucketOf(low);
    let before = null;
    let claim = this.heads[bucket];
    while (claim !== null && (claim.record !== record || claim.line !== low >> this.lineBits || claim.high !== high)) {
      before = claim;
      claim = claim.next;
    }
    if (claim === null) return;
    if (before === null) this.heads[bucket] = claim.next;
    else before.next = claim.next;
    if (claim.next === null) this.tails[bucket] = before;
    if (claim.waiting.length > 0) for (const process of claim.waiting.splice(0)) process.resume(now);
    claim.next = this.spare;
    this.spare = claim;
    this.count--;
  }

  private bucketOf(low: number): number {
    return Math.imul(low >>> this.lineBits, 0x9e3779b1) >>> this.hashShift;
  }
}
