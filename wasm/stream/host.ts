// What the decoder asks of src/programs/stream/decoder.ts.

/** Any event that the decoder does not take itself. */
export declare function onEvent(event: i32, words: usize, count: i32): void;
/** Returns the region of the thread's stack. */
export declare function stackRegion(thread: i32): i32;
/** The context under which a segment's runs are counted, which may know less than the thread's does. */
export declare function countedContext(context: i32, segment: i32): i32;
export declare function isInside(context: i32): bool;
/** The context after the call that ends a segment. */
export declare function contextOfCall(context: i32, segment: i32): i32;
/** `segments` has the calls on the stack, the innermost first. Returns a region, or zero. */
export declare function allocationRegion(segments: usize, count: i32, size: f64, isMapping: bool): i32;
/** The instruction whose line a step is charged to, or zero. */
export declare function chargedInstruction(context: i32, segment: i32, step: i32): f64;
/** Counting goes on or off before this record. */
export declare function onCounting(record: i32): void;
export declare function onRegion(record: i32, region: i32, start: f64, size: f64): void;
export declare function onRuns(context: i32, segment: i32, runs: f64, fetches: i32): void;
/** `totals` points to `UseField`s, or is zero. A fetch has `accesses` only if it may be left out and crosses an edge. */
export declare function onUse(
  step: i32,
  region: i32,
  accesses: f64,
  totals: usize,
  fieldsLow: i32,
  fieldsHigh: i32,
): void;
