// The shape of `--json`. Scripts rely on these names: add to them, and change none. docs/command-line.md describes them.
import type { MissClass } from '../engine/result';

export type ClassCounts = Record<MissClass, number>;

export interface KindCounts {
  accesses: number;
  misses: number;
}

export interface CacheCounts {
  accesses: number;
  hits: number;
  misses: number;
  missRate: number | null;
  fetch: KindCounts;
  read: KindCounts;
  write: KindCounts;
  classes: ClassCounts;
  sharing: { true: number; false: number };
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
  invalidations: number;
  upgrades: number;
  transfers: number;
  memoryCycles: number;
  cycles: number;
}

export interface RegionReport {
  records: number;
  hits: number;
  misses: number;
  classes: ClassCounts;
  memoryCycles: number;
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
