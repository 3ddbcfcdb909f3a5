// A line that takes wide steps through an array: swap its loops, tile them, or pad the array's rows.
import { counted, formatCount, listOf } from '../../../base/words';
import type { Finding, Remedy } from '../../../report/findings';
import type { SourceLineReport } from '../../../report/report';
import { placeText } from '../../../report/text/source';
import { exactBytes } from '../phrases';
import { setsReached } from '../sets';
import { nameLoops } from './loop-names';
import { type NestedWalk, walksAnotherByRows } from './nests';
import type { CodeProposal, DiagnosedProgram } from './program';
import type { Block } from './sample';
import { orderInStrips } from './strips';
import { regionNamed } from './suspects';

/** Rows in a strip. Few ways hold few rows of a power-of-two length, and small elements want many. */
const STRIP_ROWS = [8, 16];
const IF_ORDER_IS_FREE = 'This change is right only if the order of the iterations does not matter.';
const IF_NEST_IS_PERFECT = 'Any statement that is in the outer loop alone must move out of it.';
const BUT_FOR_THE_LOOP = 'The saving leaves out the instructions of the added loop.';

type WideWalk = NestedWalk & { block?: Block };

/** Those that a remedy here could be for, the one with the most misses first. */
function wideWalksOf(program: DiagnosedProgram, line: SourceLineReport, walks: NestedWalk[]): WideWalk[] {
  const { spec, report } = program;
  const missesOf = ({ block }: WideWalk) => line.regions.find(({ name }) => name === block?.name)?.misses ?? 0;
  return walks
    .filter(({ stride, columns }) => columns ?? Math.abs(stride) >= 2 * spec.line)
    .map((walk) => ({ ...walk, block: program.blockFinder()(walk.record) }))
    .filter(
      ({ block, stride, columns }) =>
        !block || columns !== undefined || Math.abs(stride) > (regionNamed(report, block.name)?.struct?.size ?? 0),
    )
    .filter((walk) => !walk.block || 4 * walks.length * missesOf(walk) >= line.misses)
    .sort((a, b) => missesOf(b) - missesOf(a));
}

const namesOf = (walks: WideWalk[]) => listOf([...new Set(walks.map(({ block }) => block?.name ?? 'an array'))], 'and');

async function reorder(
  program: DiagnosedProgram,
  line: SourceLineReport,
  all: WideWalk[],
): Promise<Remedy | undefined> {
  const { sample, spec, report } = program;
  const walks = all.filter(({ columns }) => columns && Math.abs(columns.advance) < spec.line);
  const walk = walks.at(0);
  const columns = walk?.columns;
  if (!columns) return undefined;
  const loops = nameLoops(report, line, columns.rows);
  const [inner = 0, outer = inner] = line.loops ?? [];
  const inStrips = (text: string, rows: number) =>
    program.try(
      {
        text,
        condition: [
          IF_ORDER_IS_FREE,
          ...(outer + 1 < inner ? [IF_NEST_IS_PERFECT] : []),
          ...(rows > 1 ? [BUT_FOR_THE_LOOP] : []),
        ].join(' '),
        order: orderInStrips(sample, walks, rows),
      },
      [line],
    );
  if (!walksAnotherByRows(sample, walk, columns, spec.line)) return inStrips(`Swapping ${loops}`, 1);

  let best: Remedy | undefined;
  for (const rows of STRIP_ROWS.filter((each) => each < columns.rows)) {
    const remedy = await inStrips(`Tiling ${loops}, in strips of ${rows} rows of ${namesOf([walk])},`, rows);
    if (remedy && remedy.cyclesSaved > (best?.cyclesSaved ?? 0)) best = remedy;
  }
  return best;
}

function padding(program: DiagnosedProgram, walks: WideWalk[]): CodeProposal {
  const { sample, spec, far } = program;
  const blockOf = program.blockFinder();
  const layouts = new Map(
    walks.map(({ block, stride }, index) => [block, { row: Math.abs(stride), by: far * (index + 1) }]),
  );
  const rows = [...new Set(walks.map(({ stride }) => Math.abs(stride)))];
  const lengths = rows.length === 1 ? `, to ${exactBytes(rows[0] + spec.line)},` : '';
  return {
    text: `Padding each row of ${namesOf(walks)} by ${exactBytes(spec.line)}${lengths}`,
    move(record) {
      const block = blockOf(record);
      const layout = block && layouts.get(block);
      if (!layout) return undefined;
      const address = sample.addressOf(record);
      return address + layout.by + Math.floor((address - block.start) / layout.row) * spec.line;
    },
  };
}

export async function strideFindings(
  program: DiagnosedProgram,
  line: SourceLineReport,
  all: NestedWalk[],
): Promise<Finding[]> {
  const { spec } = program;
  const walks = wideWalksOf(program, line, all);
  const reordered = await reorder(program, line, walks);
  // Rows that are blocks of their own are spaced by the allocator.
  const crowded = walks.filter(
    ({ block, stride }) => block && block.length >= 2 * Math.abs(stride) && 2 * setsReached(stride, spec) <= spec.sets,
  );
  const padded = crowded.length > 0 ? await program.try(padding(program, crowded), [line]) : undefined;

  const shown = walks.filter((walk) => (reordered && walk.columns) ?? (padded && crowded.includes(walk)));
  const sentences = [...new Set(shown.map(({ stride }) => Math.abs(stride)))].flatMap((stride) => {
    const alike = shown.filter((walk) => Math.abs(walk.stride) === stride);
    const way = alike.every(({ columns }) => columns) ? ' by columns,' : '';
    const reach = `That stride reaches only ${formatCount(setsReached(stride, spec))} of ${spec.name}'s ${counted(spec.sets, 'set')}.`;
    return [
      `The line walks ${namesOf(alike)}${way} with a stride of ${exactBytes(stride)}.`,
      ...(padded && alike.some((walk) => crowded.includes(walk)) ? [reach] : []),
    ];
  });
  const share = `${placeText(line)} has ${program.shareOfMisses(line.misses)}.`;
  return program.findings(reordered ? 'loopOrder' : 'stride', [share, ...sentences], [line], [reordered, padded]);
}
