import type { StructAccess } from '../../analysis/program/program-totals';
import { addTo } from '../../analysis/records/source-profile';
import { bestOf } from '../../base/arithmetic';
import { sum } from '../../base/words';
import type { CodeFrame, StructField, StructLayout } from '../../programs/debug/program-object';
import { StreamLimit } from '../../programs/stream/codes';
import type { StructUse } from '../report';

/** The fields that an access reaches, which for a wide one are several. */
function fieldsOf({ fields, size }: StructAccess, layout: StructLayout): StructField[] {
  const starts = fields.flatMap((index) =>
    layout.fields.slice(index, index === StreamLimit.UsedFields - 1 ? undefined : index + 1),
  );
  return layout.fields.filter((field) =>
    starts.some(({ offset }) => (field.offset - offset + layout.size) % layout.size < size),
  );
}

interface Block {
  start: number;
  size: number;
}

/** After `lineSize` structs, which are `size` lines, the way in which they lie on lines repeats. */
function bytesOfEachLine(used: StructField[], { size }: StructLayout, block: Block, lineSize: number): number {
  const lines = new Set<number>();
  const elements = Math.max(1, Math.min(lineSize, Math.floor(block.size / size)));
  for (let element = 0; element < elements; element++) {
    for (const field of used) {
      const first = block.start + element * size + field.offset;
      for (let line = Math.floor(first / lineSize); line * lineSize < first + field.size; line++)
        lines.add(line % size);
    }
  }
  return (elements * sum(used.map((field) => field.size))) / lines.size;
}

/** How the loop that misses most in a region uses its structs. Where no loop shows, it is the whole function. */
export function structUse(
  layout: StructLayout,
  accesses: StructAccess[],
  { block, lineSize, loopsOf }: { block: Block; lineSize: number; loopsOf: (frame: CodeFrame) => number[] },
): StructUse | undefined {
  const misses = new Map<CodeFrame, number>();
  for (const access of accesses) addTo(misses, access.frame, access.misses);
  const hottest = bestOf(misses, ([, count]) => count)?.[0];
  if (!hottest) return undefined;
  const loop = loopsOf(hottest).at(0);
  const near = accesses.filter(
    ({ frame }) =>
      frame.file === hottest.file &&
      frame.function === hottest.function &&
      (loop === undefined || loopsOf(frame).includes(loop)),
  );
  const reached = new Set(near.flatMap((access) => fieldsOf(access, layout)));
  const used = layout.fields.filter((field) => reached.has(field));
  if (used.length === 0) return undefined;
  return {
    name: layout.name,
    size: layout.size,
    function: hottest.function,
    usedFields: used.map(({ name }) => name),
    usedBytes: sum(used.map(({ size }) => size)),
    isOnlyRead: !near.some(({ writes }) => writes),
    usedBytesOfLine: bytesOfEachLine(used, layout, block, lineSize),
    lineSize,
  };
}
