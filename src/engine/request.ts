import type { Operation } from '../trace/operation';

/** What a cache or memory can be asked for. */
export type RequestKind = Operation.Read | Operation.Write | Operation.Fetch;
