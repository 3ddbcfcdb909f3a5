import { CacheTrait, MachineTrait } from '../../../src/engine/codes/settings';

/**
 * The machine's own traits, and those of all its caches together. src/engine/bridge/code.ts writes the value into the
 * code before that is compiled, so the compiler drops every test for a part that the machine does not have.
 */
export declare const MACHINE_TRAITS: i32;

export function machineIs(trait: MachineTrait): bool {
  return (MACHINE_TRAITS & trait) != 0;
}

export function anyCacheIs(trait: CacheTrait): bool {
  return (MACHINE_TRAITS & trait) != 0;
}

/** Gives a part back as it is. Only a cache with the trait has the part, so this tells the compiler when it is null. */
export function partFor<Part>(trait: CacheTrait, part: Part): Part {
  return changetype<Part>(changetype<usize>(part) & -((MACHINE_TRAITS >>> ctz<i32>(trait)) & 1));
}
