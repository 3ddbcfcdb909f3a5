import { cachesAndTlbs } from '../../engine/machine';
import type { InspectedRun } from '../inspected-run';
import { ChartAnswers } from './chart-answers';
import type { PageData, RunSummary } from './views';

export function pageDataOf(
  inspection: InspectedRun,
  summary: RunSummary,
  names: Pick<PageData, 'configName' | 'traceName'>,
): PageData {
  const queries = new ChartAnswers(inspection);
  const caches = cachesAndTlbs(summary.machine).map((_, cache) => {
    const view = queries.cacheView({ cache });
    return {
      ...view,
      grid: { ...view.grid, counts: packZeros(view.grid.counts) },
      conflictingLines: queries.conflictingLinesByRow({ cache }),
    };
  });
  return { ...names, summary, caches, sharing: queries.sharingView({}) };
}

function packZeros(counts: Uint32Array): number[] {
  const packed: number[] = [];
  for (const count of counts) {
    if (count > 0) packed.push(count);
    else if (packed[packed.length - 1] < 0) packed[packed.length - 1]--;
    else packed.push(-1);
  }
  return packed;
}
