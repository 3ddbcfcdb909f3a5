import type { Process } from '../scheduled/process';

export interface Request {
  process: Process;
  isWrite: boolean;
  bank: number;
  row: number;
  /** On the data bus: all of it, and the part that the process waits for. */
  dataCycles: number;
  wantedCycles: number;
  arrival: number;
  /** Orders those that came in one cycle: data before instructions, and then as they came. */
  turn: number;
}

export const isOlder = (first: Request, second: Request): boolean =>
  first.arrival < second.arrival || (first.arrival === second.arrival && first.turn < second.turn);

/** The waiting requests of one length to one bank. If its oldest row hit is not schedulable then no row hit is, and so for the others. */
export class RequestQueue {
  /** Oldest first. */
  readonly requests: Request[] = [];
  /** Valid after `sortOut`. */
  oldestHit: Request | undefined = undefined;
  oldestOther: Request | undefined = undefined;
  private sortedFor = NaN;

  constructor(
    readonly bank: number,
    readonly dataCycles: number,
  ) {}

  add(request: Request): void {
    const { requests } = this;
    let place = requests.push(request) - 1;
    for (; place > 0 && isOlder(request, requests[place - 1]); place--) requests[place] = requests[place - 1];
    requests[place] = request;
    if (place < requests.length - 1) this.sortedFor = NaN;
    else if (request.row === this.sortedFor) this.oldestHit ??= request;
    else this.oldestOther ??= request;
  }

  remove(request: Request): void {
    const { requests } = this;
    if (requests[0] === request) requests.shift();
    else requests.splice(requests.indexOf(request), 1);
    this.sortedFor = NaN;
  }

  sortOut(openRow: number): void {
    if (openRow === this.sortedFor) return;
    this.sortedFor = openRow;
    this.oldestHit = this.requests.find(({ row }) => row === openRow);
    this.oldestOther = this.requests.find(({ row }) => row !== openRow);
  }
}
