import type { Snapshot, Stateful } from '../../base/snapshot';
import type { Transaction } from '../scheduler/transaction';

export interface Request {
  readonly transaction: Transaction;
  readonly isWrite: boolean;
  readonly bank: number;
  readonly row: number;
  /** The cycles for which all of the data holds the data bus. */
  readonly dataCycles: number;
  /** How many of those cycles the transaction waits for. */
  readonly awaitedCycles: number;
  readonly arrival: number;
  /** Orders the requests that arrive in one cycle: data before instructions, and otherwise as they came. */
  readonly sequence: number;
}

export const isOlder = (first: Request, second: Request): boolean =>
  first.arrival < second.arrival || (first.arrival === second.arrival && first.sequence < second.sequence);

/**
 * The waiting requests of one length to one bank. If the oldest row hit is not schedulable, no row hit is.
 * The same holds for the other requests, so the controller need consider only two.
 */
export class RequestQueue implements Stateful {
  /** Oldest first. */
  readonly requests: Request[] = [];
  /** Valid after `findOldest`. */
  oldestHit: Request | undefined = undefined;
  oldestOther: Request | undefined = undefined;
  private knownForRow = NaN;

  constructor(
    readonly bank: number,
    readonly dataCycles: number,
  ) {}

  add(request: Request): void {
    const { requests } = this;
    let place = requests.push(request) - 1;
    for (; place > 0 && isOlder(request, requests[place - 1]); place--) requests[place] = requests[place - 1];
    requests[place] = request;
    if (place < requests.length - 1) this.knownForRow = NaN;
    else if (request.row === this.knownForRow) this.oldestHit ??= request;
    else this.oldestOther ??= request;
  }

  remove(request: Request): void {
    const { requests } = this;
    if (requests[0] === request) requests.shift();
    else requests.splice(requests.indexOf(request), 1);
    this.knownForRow = NaN;
  }

  findOldest(openRow: number): void {
    if (openRow === this.knownForRow) return;
    this.knownForRow = openRow;
    this.oldestHit = this.requests.find(({ row }) => row === openRow);
    this.oldestOther = this.requests.find(({ row }) => row !== openRow);
  }

  saveState(snapshot: Snapshot): void {
    const { oldestHit, oldestOther, knownForRow } = this;
    snapshot.fields(this, { oldestHit, oldestOther, knownForRow });
    snapshot.lists(this.requests);
  }
}
