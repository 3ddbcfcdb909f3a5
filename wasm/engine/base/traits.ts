import { CacheTrait, MachineTrait } from '../../../src/engine/codes/settings';

/**
 * The machine's own traits, and those of all its caches together. src/engine/bridge/code.ts writes the value into the
 * code before that is compiled, so the compiler drops every test for a part that the machine does not have.
 */
export declare const MACHINE_TRAITS: i32;

export function machineIs(trait: MachineTrait): bool {
  return (MACHINE_TRAITS & trait) != 0;
}

/** Test this before reading a part that only such a cache has, and the read is dropped too. */
export function anyCacheIs(trait: CacheTrait): bool {
  return (MACHINE_TRAITS & trait) != 0;
}
