// Every step of an access, told only while `current.isTraced`. A `cache` is its id, and a `domain` its index.

export declare function lookUp(cache: i32, kind: i32, line: usize, outcome: i32): void;
export declare function fill(cache: i32, line: usize, slot: i32): void;
export declare function store(cache: i32, high: i32, low: i32, size: i32): void;
export declare function evict(cache: i32, slot: i32): void;
export declare function lose(cache: i32, slot: i32, loss: i32): void;
export declare function send(cache: i32, high: i32, low: i32, size: i32, cause: i32): void;
export declare function arrived(): void;
export declare function memory(kind: i32, high: i32, low: i32, size: i32): void;
export declare function setAside(cache: i32, slot: i32): void;
export declare function recall(cache: i32, slot: i32): void;
export declare function validate(cache: i32, high: i32, low: i32, size: i32): void;
export declare function prefetch(cache: i32, high: i32, low: i32, outcome: i32): void;
export declare function buffer(cache: i32, high: i32, low: i32, event: i32): void;
export declare function walk(high: i32, low: i32): void;
export declare function endAside(): void;

// The steps after `begin` belong to its transaction.
export declare function begin(core: i32, high: i32, low: i32): void;
export declare function request(request: i32): void;
export declare function probe(domain: i32, request: i32): void;
export declare function supply(domain: i32): void;
export declare function transfer(domain: i32): void;
export declare function stateChange(domain: i32, entry: usize, from: i32, to: i32): void;
