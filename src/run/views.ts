// What a finished run tells the editor and the panel. Plain data with no bigint, so it can be posted anywhere.
import type { CycleColumn } from '../analysis/cycle-series';
import type { CoreUse } from '../analysis/line-sharing';
import type { TimeAxis } from '../analysis/timeline';
import type { Machine } from '../engine/machine';
import type { OutcomeName } from '../engine/result';
import type { Report } from '../report/report';

export interface RunSummary {
  report: Report;
  machine: Machine;
  axis: TimeAxis;
  /** One for each column of `axis`, by `report.timing.parts`. */
  cycleColumns: CycleColumn[];
  /** How many records took each number of cycles, fastest first. */
  latencies: { cycles: number; records: number }[];
  milliseconds: number;
}

export interface CacheChoice {
  /** An index into the machine's caches. */
  cache: number;
  /** All instances together if missing. */
  instance?: number;
}

export interface SiteView {
  label: string;
  /** For a line: its set, and its region if it has one. */
  set?: number;
  region?: string;
  misses: number;
  /** In the order of `MISS_KINDS`. */
  classes: number[];
  firstLine: number;
}

export interface TopSites {
  sites: SiteView[];
  /** How many had a miss. */
  total: number;
}

export interface GridView {
  columns: number;
  rows: number;
  setsPerRow: number;
  /** By column, then row, then kind of event. */
  counts: Uint32Array;
}

export interface CacheView {
  grid: GridView;
  lines: TopSites;
  regions: TopSites;
  instructions: TopSites;
}

export interface CellView {
  /** The trace line of the cell's first event of the kinds asked for, or else of any kind. */
  firstLine: number | null;
  /** The lines that missed in the cell's sets, over the whole run. */
  rivals: TopSites;
}

export interface LineView {
  outcome: OutcomeName;
  /** The cache that the record went to, as an index. */
  cache: number;
  /** A `Server`. */
  server: number;
  /** Which of the record's lines missed first. */
  piece: number;
  cycles: number;
  isWarmup: boolean;
}

export interface SharedLineView {
  label: string;
  /** Those that its bytes lie in. */
  regions: string[];
  handovers: number;
  /** The trace line of its first hand-over. */
  firstLine: number;
  /** Misses at the first level. */
  trueSharing: number;
  falseSharing: number;
  uses: CoreUse[];
}

export interface SharingView {
  lines: SharedLineView[];
  /** How many lines changed hands. */
  total: number;
  bytesPerCell: number;
}

export interface RunQueries {
  /** The most contended lines, of those that a core uses if one is given. */
  sharingView(request: { core?: number }): SharingView;
  cacheView(choice: CacheChoice): CacheView;
  cellView(cell: CacheChoice & { column: number; row: number; events: number[] }): CellView;
  /** Null for a line with no record. */
  lineViews(request: { lines: number[] }): (LineView | null)[];
}

export type QueryName = keyof RunQueries;
export type QueryArgument<Name extends QueryName> = Parameters<RunQueries[Name]>[0];
export type QueryAnswer<Name extends QueryName> = ReturnType<RunQueries[Name]>;
