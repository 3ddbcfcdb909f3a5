import { hexOfHalves } from '../../base/address';
import { sum } from '../../base/words';
import { pathOf } from '../../engine/machine';
import { Outcome } from '../../engine/result';
import type { InspectedRun } from '../inspected-run';
import type { SharedLineView, SharingView } from './views';

const TOP_LINES = 8;

export function sharingViewOf(
  { sharing, profiles, config, simulation }: InspectedRun,
  core: number | undefined,
): SharingView {
  if (!sharing) return { lines: [], total: 0, bytesPerCell: 1 };
  const { lineSize, bytesPerCell } = sharing;
  const firstCaches = profiles[pathOf(config.machine.caches, 'data').at(0) ?? 0];
  const offsets = (step: number) => Array.from({ length: Math.ceil(lineSize / step) }, (_, index) => index * step);
  const contended = sharing
    .contendedLines()
    .filter(({ high, low }) => core === undefined || sharing.isUsedBy(core, high, low));

  const lines = contended.slice(0, TOP_LINES).map(({ high, low, handovers, firstLine }): SharedLineView => {
    const missesOf = (kind: Outcome) =>
      sum(
        firstCaches.flatMap(({ byLine, cache }) =>
          offsets(cache.spec.line).map((offset) => byLine.missesOf(high, low + offset, kind)),
        ),
      );
    const regions = offsets(bytesPerCell).flatMap((offset) => simulation.regions.map.nameOf(high, low + offset) ?? []);
    return {
      label: hexOfHalves(high, low),
      regions: [...new Set(regions)],
      handovers,
      firstLine,
      trueSharing: missesOf(Outcome.TrueSharing),
      falseSharing: missesOf(Outcome.FalseSharing),
      uses: sharing.usesOf(high, low),
    };
  });
  return { lines, total: contended.length, bytesPerCell };
}
