/** The limits that the engine's WebAssembly needs as well. `LIMITS` has them all. */
export const enum Most {
  Cores = 128,
  DistinctLines = 1 << 25,
}
