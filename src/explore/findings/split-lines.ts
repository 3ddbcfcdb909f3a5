import type { LineSharing } from '../../analysis/lines/line-sharing';
import type { RegionMap } from '../../base/region-map';
import { joinHalves } from '../../base/address';

const MOST_LINES = 16_384;

/** A contended line whose bytes are not all used by the same cores. */
export interface SplitLine {
  address: bigint;
  region?: string;
  firstLine: number;
  cores: number[];
  /** Stretches of its bytes. Those that the same cores use have one `group`, from 0. */
  runs: { offset: number; length: number; group: number }[];
}

/** The most contended first. */
export function splitLinesOf(sharing: LineSharing, regions: RegionMap): SplitLine[] {
  const { bytesPerCell, lineSize } = sharing;
  return sharing
    .contendedLines()
    .slice(0, MOST_LINES)
    .flatMap(({ high, low, firstLine }) => {
      const uses = sharing.usesOf(high, low);
      const groups: string[] = [];
      const runs: SplitLine['runs'] = [];
      for (let offset = 0; offset < lineSize; offset += bytesPerCell) {
        const users = uses.flatMap(({ core, cells }) => (cells[offset / bytesPerCell] === 0 ? [] : [core])).join();
        if (users === '') continue;
        const group = groups.includes(users) ? groups.indexOf(users) : groups.push(users) - 1;
        const last = runs.at(-1);
        if (last?.group === group) last.length = offset + bytesPerCell - last.offset;
        else runs.push({ offset, length: bytesPerCell, group });
      }
      if (groups.length < 2) return [];
      const region = regions.nameOf(high, low + runs[0].offset);
      return [{ address: joinHalves(high, low), region, firstLine, cores: uses.map(({ core }) => core), runs }];
    });
}
