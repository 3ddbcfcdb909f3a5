import type { Snapshot, Stateful } from '../../base/snapshot';
import { Kind } from '../../trace/instruction-facts';

/** A time that is not known yet. */
export const UNKNOWN = Infinity;

/** One record, as the pipeline sees it. */
export class Access implements Stateful {
  record = 0;
  /** The cycle by which the record has been served. */
  end = UNKNOWN;

  saveState(snapshot: Snapshot): void {
    const { record, end } = this;
    snapshot.fields(this, { record, end });
  }
}

/** An access in the load and store queue. */
export class QueueEntry extends Access {
  isStore = false;
  isRetired = false;
  high = 0;
  low = 0;
  size = 0;
  /** For a load: the nearest older store in the queue that writes any of its bytes. */
  store: QueueEntry | null = null;
  /** That store's record. Entries are reused, so a different record in `store` means that the store has left. */
  storeRecord = 0;
  /** Whether that store writes all of the load's bytes. */
  isCovered = false;

  constructor(public instruction: InFlightInstruction) {
    super();
  }

  override saveState(snapshot: Snapshot): void {
    const { instruction, isStore, isRetired, high, low, size, store, storeRecord, isCovered } = this;
    super.saveState(snapshot);
    snapshot.fields(this, { instruction, isStore, isRetired, high, low, size, store, storeRecord, isCovered });
  }
}

/** An instruction on its way through a pipeline. Times are in cycles. */
export class InFlightInstruction implements Stateful {
  /** Its first record. That is its fetch, unless the warm-up ended between the fetch and the accesses. */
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
  /** Out of order: the instructions whose results it still needs. */
  readonly producers: InFlightInstruction[] = [];
  /** Out of order: its entries in the load and store queue. */
  readonly accesses: QueueEntry[] = [];

  saveState(snapshot: Snapshot): void {
    const { record, hasFetch, firstAccess, end, kind, sources, destinations } = this;
    const { isTaken, isMispredicted, followsMispredict, reads } = this;
    const { fetchedAt, decodedAt, dispatchedAt, executedAt, completedAt, retiredAt } = this;
    snapshot.fields(this, { record, hasFetch, firstAccess, end, kind, sources, destinations });
    snapshot.fields(this, { isTaken, isMispredicted, followsMispredict, reads });
    snapshot.fields(this, { fetchedAt, decodedAt, dispatchedAt, executedAt, completedAt, retiredAt });
    snapshot.lists(this.producers, this.accesses);
    snapshot.parts([this.fetch]);
  }
}
