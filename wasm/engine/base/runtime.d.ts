/** Empties the heap. AssemblyScript's stub runtime has this, and its declarations leave it out. */
declare function __reset(): void;
