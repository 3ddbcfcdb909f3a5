/** Set by scripts/wasm.mjs. Code that it rules out is not compiled. */
declare const WATCHES: bool;
