// A clock that times records later. A `cache` is its id.

export declare function lookUp(cache: i32, line: usize, isMiss: bool): void;
export declare function beginRequest(cache: i32, kind: i32, high: i32, low: i32, size: i32): void;
export declare function endRequest(): void;
export declare function coherence(): void;
export declare function memory(kind: i32, high: i32, low: i32, size: i32): void;
export declare function beginPrefetch(cache: i32): void;
export declare function endPrefetch(): void;
export declare function beginWalk(): void;
export declare function endWalk(): void;
export declare function endRecord(core: i32, record: i32): void;
