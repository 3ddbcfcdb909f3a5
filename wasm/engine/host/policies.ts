// A policy that is written in TypeScript. `create` gives its id, and `access` points to an `Access`.

export declare function create(cache: i32, locks: usize): i32;
export declare function onAccess(policy: i32, line: usize, access: usize): void;
export declare function onHit(policy: i32, set: i32, way: i32, access: usize): void;
export declare function onFill(policy: i32, set: i32, way: i32, line: usize, access: usize): void;
export declare function onInvalidate(policy: i32, set: i32, way: i32): void;
export declare function chooseVictim(policy: i32, set: i32, access: usize): i32;
