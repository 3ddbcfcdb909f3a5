// What the engine asks of JavaScript. src/engine/bridge/imports.ts has the other side of each file in this folder.

export declare function tooManyLines(): void;
export declare function tooManyExclusiveRequests(): void;
/** Hands over the observed events so far. */
export declare function deliverEvents(count: i32): void;
/** A half of the address of a record's instruction, or zero. */
export declare function instructionHalf(record: i32, isHigh: bool): i32;
/** JavaScript's own, so that a chance has the same last digit as in the reference model. */
export declare function exp(exponent: f64): f64;
