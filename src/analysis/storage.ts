/** The storage of one instance of a cache or TLB, in bits. */
export interface Cost {
  data: number;
  tag: number;
  state: number;
  /** Null for a policy that cannot be built. */
  replacement: number | null;
  prefetch: number;
  total: number;
  /** What `replacement` would be under LRU, built in each way. */
  lru: { stack: number; matrix: number };
}
