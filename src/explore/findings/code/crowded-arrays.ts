// Arrays that one loop goes through in step, and that start in the same sets: offset them.
import { sum } from '../../../base/words';
import { Outcome } from '../../../engine/result';
import type { Finding } from '../../../report/findings';
import type { SourceLineReport } from '../../../report/report';
import { placeText } from '../../../report/text/source';
import { conflictingAmong } from '../conflicting-blocks';
import { LEAST_MISSES, modestOf } from '../worth';
import { exactBytes, fewOf } from '../phrases';
import { shiftSteps } from '../sets';
import type { DiagnosedProgram } from './program';
import type { Block } from './sample';

/** `lines` are those of one function that no other finding explains. */
export async function crowdingFindings(program: DiagnosedProgram, all: SourceLineReport[]): Promise<Finding[]> {
  const { sample, spec, far } = program;
  const lines = all.filter(({ classes, misses }) => classes.conflict >= Math.max(LEAST_MISSES, misses / 4));
  if (lines.length === 0) return [];
  const { outcomes } = await program.baseline();
  const blockOf = program.blockFinder();
  const sites = new Set(lines.flatMap((line) => sample.sitesOf(line)));
  const conflicts = new Map<Block | undefined, number>();
  for (let record = 0; record < sample.count; record++)
    if (outcomes[record] === Outcome.Conflict && sites.has(sample.sites[record]))
      conflicts.set(blockOf(record), (conflicts.get(blockOf(record)) ?? 0) + 1);
  const named = [...conflicts].flatMap(([block, count]) =>
    block ? [{ block, start: block.start, conflicts: count }] : [],
  );
  const blocks = conflictingAmong(named, sum(conflicts.values()))?.map(({ block }) => block);
  if (!blocks) return [];

  const ranks = new Map<Block | undefined, number>(blocks.map((block, rank) => [block, rank]));
  const names = new Set(blocks.map(({ name }) => name));
  const arrays = names.size < blocks.length ? `${blocks.length} blocks of ${fewOf(names)}` : fewOf(names);
  const sentences = [
    `Conflicts at ${fewOf(lines.map(placeText))} cause ${program.shareOfMisses(sum(lines.map(({ classes }) => classes.conflict)))}.`,
    `The conflicts are between ${arrays}.`,
  ];
  const tried = [];
  for (const step of shiftSteps(blocks.length, spec)) {
    const text =
      names.size === 2 && blocks.length === 2
        ? `Starting ${blocks[1].name} ${exactBytes(step)} later`
        : `Offsetting each array by ${exactBytes(step)} more than the one before`;
    const move = (record: number) => {
      const rank = ranks.get(blockOf(record));
      return rank === undefined ? undefined : sample.addressOf(record) + far + rank * step;
    };
    tried.push(await program.try({ text, move }, lines));
  }
  return program.findings('regions', sentences, lines, [modestOf(tried.filter((remedy) => remedy !== undefined))]);
}
