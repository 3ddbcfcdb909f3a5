// The shape of `--json`. Scripts rely on these names: add to them, and change none. docs/command-line.md describes them.

export type MissClass = 'cold' | 'capacity' | 'conflict' | 'coherence' | 'inclusion';

export interface MissCounts {
  classes: Record<MissClass, number>;
  /** Adds up to `classes.coherence`. */
  sharing: { true: number; false: number };
}

export interface KindCounts {
  accesses: number;
  misses: number;
}

export interface CacheCounts extends MissCounts {
  accesses: number;
  hits: number;
  misses: number;
  missRate: number | null;
  fetch: KindCounts;
  read: KindCounts;
  write: KindCounts;
  evictions: number;
  writebacks: number;
  bytesIn: number;
  bytesOut: number;
  victimHits: number;
  prefetch: { issued: number; fills: number };
}

export interface CacheReport extends CacheCounts {
  instances: CacheCounts[];
}

export interface CoreReport {
  id: string;
  records: number;
  instructions: number;
  hits: number;
  misses: number;
  invalidations: number;
  upgrades: number;
  transfers: number;
  memoryCycles: number;
  cycles: number;
}

export interface RegionReport extends MissCounts {
  records: number;
  hits: number;
  misses: number;
  memoryCycles: number;
}

export interface CoherenceReport {
  protocol: string;
  by: 'snooping' | 'directory';
  messages: Record<
    | 'read'
    | 'readExclusive'
    | 'upgrade'
    | 'update'
    | 'probe'
    | 'acknowledgement'
    | 'transfer'
    | 'writeBack'
    | 'evictionNotice'
    | 'total',
    number
  >;
  transitions: { from: string; to: string; count: number }[];
}

export interface Report {
  version: 1;
  trace: {
    format: string;
    records: number;
    instructions: number;
    skipped: number;
    hits: number;
    misses: number;
    missRate: number | null;
    maintenance: number;
    warmup: number;
    passedOver: number;
  };
  caches: Record<string, CacheReport>;
  cores: CoreReport[];
  /** Null where no line can be in two instances of a cache. */
  coherence: CoherenceReport | null;
  memory: { reads: number; writes: number; bytesRead: number; bytesWritten: number };
  timing: {
    memoryCycles: number;
    cycles: number;
    averageAccessTime: number | null;
    /** Adds up to `memoryCycles`. */
    parts: { name: string; cycles: number }[];
  };
  regions: Record<string, RegionReport>;
  warnings: string[];
}

export const reportJson = (report: Report): string => `${JSON.stringify(report, null, 2)}\n`;
