import type { CacheSpec } from '../src/engine/machine';
import type { MissKind } from '../src/engine/result';
import { instanceFor as instanceOfCore } from '../src/engine/topology';
import { lookUpsOf } from '../src/report/text/phrases';
import type { CacheCounts, LookUpCounts, Report } from '../src/report/report';
import type { PanelResult } from '../src/protocol/panel';
import type { CacheChoice, CacheView } from '../src/inspect/charts/views';

/** The cache that the selector points at, with what has been loaded about it. */
export interface Selection {
  choice: CacheChoice;
  name: string;
  sets: number;
  counts: LookUpCounts;
  view: CacheView;
}

export interface TabProps {
  result: PanelResult;
  selection: Selection;
  /** The core that the selector points at, unless it says all. */
  core?: number;
  /** The classes that this run can show. */
  classes: MissKind[];
}

export function instanceFor(spec: CacheSpec, core: number | undefined): number | undefined {
  return core === undefined ? undefined : instanceOfCore(spec, core);
}

function ofCore<Counts>(all: Counts & { instances: Counts[] }, spec: CacheSpec, core: number | undefined): Counts {
  return core === undefined ? all : all.instances[instanceOfCore(spec, core)];
}

/** The instance of a cache that a core uses, or all of them together. */
export function countsFor(report: Report, spec: CacheSpec, core: number | undefined): CacheCounts {
  return ofCore<CacheCounts>(report.caches[spec.name], spec, core);
}

/** The same, of a cache or a TLB. */
export function lookUpsFor(report: Report, spec: CacheSpec, core: number | undefined): LookUpCounts {
  return ofCore<LookUpCounts>(lookUpsOf(report, spec.name), spec, core);
}
