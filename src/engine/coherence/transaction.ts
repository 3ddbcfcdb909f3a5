import type { Domain } from './domain';

/** One core's request for one line, and what came of it. */
export class Transaction {
  core = 0;
  high = 0;
  low = 0;
  /** The bytes of the line that the access touches. */
  offset = 0;
  size = 0;
  /** The line's row in the directory. */
  entry = 0;
  /** Whether the other cores have been asked. */
  isSettled = false;
  /** The domain that sends the line, if one does. */
  supplier: Domain | null = null;
  /** Whether another domain still holds the line. */
  isShared = false;
  /** Whether it took the line, or the right to write it, from another core. */
  isContended = false;
  /** Whether it took over the duty to write the line back. */
  inheritsDirt = false;
}
