import type { Region } from '../base/address';
import type { Operation } from './records';
import type { Token } from './tokens';

export interface RecordEntry {
  type: 'record';
  operation: Operation;
  address: bigint;
  size: number;
  core?: Token;
  instruction?: bigint;
  /** Set where the native format would read the same text as something else. */
  doubt?: { token: Token; asRead: string; asNative: string };
}

export type Entry =
  | RecordEntry
  | { type: 'mark'; label: string }
  | { type: 'region'; region: Region }
  /** Text that the format allows between records. */
  | { type: 'other-text' };

/** How the usual line of a format looks, for the byte scanner. Any other line goes to `readLine`. */
export interface UsualLine {
  /** By the one character that names each. */
  operations: Record<string, Operation>;
  /** The third column. `unused` is a decimal number that is no size. */
  size: 'decimal' | 'hex' | 'unused' | 'none';
  sizeAfterComma?: boolean;
  /** The size of a record that gives none. Without it, a size is required. */
  defaultSize?: number;
  /** Above this, `readLine` has a `doubt` about the third column. */
  largestUndoubtedSize?: number;
  /** Addresses are rounded down to a multiple of this. */
  alignment?: number;
  endsInFreeText?: boolean;
  /** A core may come first, and an `@` instruction address last. */
  hasCoreAndInstruction?: boolean;
}

export interface TraceFormat {
  name: string;
  /** A record as this format writes it. */
  sample: string;
  /** Matches the lines that speak for this format in detection. */
  signature: RegExp;
  usualLine: UsualLine;
  /** Reads a line that is neither blank nor a comment. Throws `BadLine`. */
  readLine(text: string): Entry;
}
