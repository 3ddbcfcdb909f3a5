import type { MissClass } from '../src/engine/result';
import type { CacheCounts } from '../src/report/report';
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
  /** The classes that this run can show. */
  classes: MissClass[];
}
