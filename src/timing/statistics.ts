/** How often a level held a request up, or spared it a trip below. */
export interface WaitCounts {
  /** Hits that waited for a line that an earlier miss had requested. */
  merges: number;
  /** Hits that waited for a line that a prefetch had requested. */
  latePrefetches: number;
  mshrStalls: number;
  bankConflicts: number;
  arbiterStalls: number;
  bufferStalls: number;
  /** Reads that a write buffer or the store buffer served. */
  bufferHits: number;
}

export interface BankCounts {
  rowHits: number;
  closedRows: number;
  rowConflicts: number;
  refreshes: number;
}

export interface BranchCounts {
  count: number;
  mispredicts: number;
}

export interface BranchStatistics {
  conditional: BranchCounts;
  jumps: BranchCounts;
  returns: BranchCounts;
  /** Conditional branches whose direction was wrong, whatever their target. */
  wrongDirections: number;
}

export interface PipelineStatistics {
  /** Issue slots by `Stall`. A cycle has as many slots as the pipeline is wide. */
  slots: number[];
  branches: BranchStatistics;
  /** Loads that got their bytes from a store in the load and store queue. */
  forwardedLoads: number;
}

/** What a scheduled clock has counted besides its ledger, since counting started. It is a copy. */
export interface TimingStatistics {
  /** The ticks until the last event. Buffers and prefetches may stay busy after the last record is done. */
  busyTicks: number;
  /** By index into `cachesAndTlbs`, summed over the instances. */
  cacheWaits: WaitCounts[];
  memoryWaits: WaitCounts;
  storeBufferStalls: number;
  samePageHits: number;
  dramBanks: BankCounts[] | null;
  pipeline: PipelineStatistics | null;
}
