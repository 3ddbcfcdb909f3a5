/** The state of a generator of random numbers. */
export const GENERATOR_BITS = 32;

/** The bits of a number that names one of `count` things. */
export const bitsToName = (count: number): number => (count <= 1 ? 0 : 32 - Math.clz32(count - 1));

/** A list of way numbers in order of use: a stack, or a FIFO that closes up over the entry taken out. */
export const stackBits = (sets: number, ways: number): number => sets * ways * bitsToName(ways);

/** A bit for each pair of ways, which says which was used later. */
export const matrixBits = (sets: number, ways: number): number => (sets * ways * (ways - 1)) / 2;
