import { Kind } from '../../trace/instruction-facts';
import type { Entry } from './load-store-queue';

/** A time that is not known yet. */
export const UNKNOWN = Infinity;

/** One record, from the pipeline's side. */
export class Access {
  record = 0;
  /** The cycle in which it has been served. */
  end = UNKNOWN;
}

/** An instruction on its way through a pipeline. Times are in cycles. */
export class Flight {
  /** Its first record is its fetch, unless the warm-up has ended between that and its accesses. */
  record = 0;
  hasFetch = true;
  /** Its accesses are the records from `firstAccess` up to `end`. */
  firstAccess = 0;
  end = 0;
  kind = Kind.Plain;
  /** Registers, a byte each. */
  sources = 0;
  destinations = 0;
  isTaken = false;
  isMispredicted = false;
  followsMispredict = false;
  reads = false;
  readonly fetch = new Access();
  /** When it entered each stage. */
  fetchedAt = 0.5;
  decodedAt = 0.5;
  dispatchedAt = 0.5;
  executedAt = 0.5;
  /** In order, when it entered the memory stage. Out of order, when its result was ready. */
  completedAt = 0.5;
  retiredAt = 0.5;
  /** Out of order: those whose results it has yet to get, and its entries in the load and store queue. */
  readonly producers: Flight[] = [];
  readonly accesses: Entry[] = [];
}
