import { Line } from '../base/line-table';
import { Domain } from './domain';

/** One core's request for one line, and what came of it. */
export class Transaction {
  core: i32 = 0;
  /** The start of the line, and the bytes of it that the access touches. */
  address: u64 = 0;
  offset: i32 = 0;
  size: i32 = 0;
  /** The line's row in the directory. */
  entry: Line = 0;
  /** The domain that sends the line, if one does. */
  supplier: Domain | null = null;
  /** Whether the other cores have been asked. */
  isSettled: bool = false;
  hasTransferred: bool = false;
  /** Whether another domain still holds the line. */
  isShared: bool = false;
  /** Whether it took the line, or the right to write it, from another core. */
  isContended: bool = false;
  /** Whether it took over the duty to write the line back. */
  inheritsDirt: bool = false;
}
