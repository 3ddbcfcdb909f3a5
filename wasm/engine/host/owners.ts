// Who owns an address. `finder` is the id that `newOwners` was given.

export declare function find(finder: i32, high: i32, low: i32): i32;
/** The low halves of the first and last addresses around the last one found that have the same owner. */
export declare function firstOfStretch(finder: i32): i32;
export declare function lastOfStretch(finder: i32): i32;
