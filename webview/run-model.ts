import type { CacheSpec } from '../src/engine/machine';
import type { MissKind } from '../src/engine/result';
import type { CacheCounts, Report } from '../src/report/report';
import type { PanelResult } from '../src/run/panel-protocol';
import type { CacheChoice, CacheView } from '../src/run/views';

/** The cache that the selector points at, with what has been loaded about it. */
export interface Selection {
  choice: CacheChoice;
  name: string;
  sets: number;
  counts: CacheCounts;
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

export function instanceFor({ sharedBy }: CacheSpec, core: number | undefined): number | undefined {
  return core === undefined ? undefined : Math.floor(core / sharedBy);
}

/** The instance of a cache that a core uses, or all of them together. */
export function countsFor(report: Report, spec: CacheSpec, core: number | undefined): CacheCounts {
  const cache = report.caches[spec.name];
  const instance = instanceFor(spec, core);
  return instance === undefined ? cache : cache.instances[instance];
}
