import type { Operation } from '../trace/records';
import type { Result } from './result';

export type RequestKind = Operation.Read | Operation.Write | Operation.Fetch;

/** A cache or memory, as the level above sees it. */
export interface Level {
  request(kind: RequestKind, high: number, low: number, size: number): Result;
}
