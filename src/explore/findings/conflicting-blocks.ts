import type { MissPatterns } from '../../analysis/misses/miss-patterns';
import { bestOf } from '../../base/arithmetic';
import { sum } from '../../base/words';

const MOST_BLOCKS = 32;
/** Of the conflicts: the share that the blocks must have together, and that each must have. */
const COVERED_SHARE = 0.7;
const LEAST_SHARE = 0.02;

/** A region, or what is likely one array. */
export interface Block {
  name?: string;
  start: bigint;
  length: number;
  conflicts: number;
}

/** The few that have most of all the `conflicts`, in the order of their addresses. */
export function conflictingAmong<Each extends { start: bigint | number; conflicts: number }>(
  blocks: Each[],
  conflicts: number,
): Each[] | undefined {
  const conflicting = blocks
    .filter((block) => block.conflicts > LEAST_SHARE * conflicts)
    .sort((a, b) => (a.start < b.start ? -1 : 1));
  const isMost = sum(conflicting.map((block) => block.conflicts)) >= COVERED_SHARE * conflicts;
  return isMost && conflicting.length >= 2 && conflicting.length <= MOST_BLOCKS ? conflicting : undefined;
}

/** The few blocks that fight over a cache's sets, in the order of their addresses. Named ones are preferred. */
export function conflictingBlocksOf(named: Block[], patterns: MissPatterns, line: number): Block[] {
  const conflicts = sum(patterns.conflictsBySet);
  if (conflicts === 0) return [];
  const lines = patterns.missedLines();
  const gaps = lines.slice(1).map(({ address }, index) => Number(address - lines[index].address));
  const usualGap = lines.length > MOST_BLOCKS ? 8 * gaps.toSorted((a, b) => a - b)[gaps.length >> 1] : line;
  // Arrays that adjoin have no gap between them, but the lines that fight are an array apart.
  const [distance] = bestOf(patterns.conflictDistances, ([, count]) => count) ?? [Infinity];
  const blocksUpTo = (longest: number) => {
    const blocks: Block[] = [];
    for (const [index, { address, conflicts: own }] of lines.entries()) {
      const last = blocks.at(-1);
      const length = last ? Number(address - last.start) + line : Infinity;
      if (last && gaps[index - 1] <= usualGap && length <= longest)
        Object.assign(last, { length, conflicts: last.conflicts + own });
      else blocks.push({ start: address, length: line, conflicts: own });
    }
    return blocks;
  };
  return (
    conflictingAmong(named, conflicts) ??
    conflictingAmong(blocksUpTo(Infinity), conflicts) ??
    conflictingAmong(blocksUpTo(distance), conflicts) ??
    []
  );
}
