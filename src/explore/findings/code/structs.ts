// A loop that uses little of each struct: pack what it uses in an array of its own.
import { counted, formatCount, listOf, sum } from '../../../base/words';
import type { Finding } from '../../../report/findings';
import type { SourceLineReport } from '../../../report/report';
import { placeText } from '../../../report/text/source';
import { type DiagnosedProgram, roundedUp } from './program';
import type { Block } from './sample';
import { missesOftenIn, regionNamed } from './suspects';
import { modulo, type Walk } from './walks';

const WIDEST_ALIGNMENT = 8;
/** A wider stride, with no type to say what it is, is more likely a row than a struct. */
const WIDEST_GUESSED_STRUCT = 1024;

interface Field {
  offset: number;
  size: number;
}

/** The other fields stay where they are. The blocks of a region share one array, in the order of their addresses. */
function packing(program: DiagnosedProgram, isOwn: (block: Block) => boolean, size: number, used: Field[]) {
  const { sample, far } = program;
  const blockOf = program.blockFinder();
  const places = new Map<number, number>();
  let [packedSize, alignment] = [0, 1];
  for (const field of used) {
    const own = Math.min(WIDEST_ALIGNMENT, field.size & -field.size) || 1;
    alignment = Math.max(alignment, own);
    packedSize = roundedUp(packedSize, own);
    for (let byte = 0; byte < field.size; byte++) places.set(field.offset + byte, packedSize++);
  }
  packedSize = roundedUp(packedSize, alignment);

  const firstSlots = new Map<number, number>();
  let slots = 0;
  for (const { start, length } of sample.blocks
    .filter(isOwn)
    .sort((a, b) => a.start - b.start || b.length - a.length)) {
    if (firstSlots.has(start)) continue;
    firstSlots.set(start, slots);
    slots += Math.ceil(length / size);
  }
  return (record: number) => {
    const block = blockOf(record);
    if (!block || !isOwn(block)) return undefined;
    const offset = sample.addressOf(record) - block.start;
    const element = Math.floor(offset / size);
    const place = places.get(offset - element * size);
    return place === undefined ? undefined : far + ((firstSlots.get(block.start) ?? 0) + element) * packedSize + place;
  };
}

/** For the regions whose types are known. */
export async function structFindings(program: DiagnosedProgram): Promise<Finding[]> {
  const { report, suspects } = program;
  const findings: Finding[] = [];
  for (const name of new Set(suspects.flatMap(({ regions }) => regions.map((region) => region.name)))) {
    const { struct, fields = [], misses = 0, sharing } = regionNamed(report, name) ?? {};
    if (!struct || 2 * struct.usedBytes > struct.size || 2 * (sharing?.false ?? 0) > misses) continue;
    const used = fields.filter((field) => struct.usedFields.includes(field.name));
    const inRegion = suspects.filter((line) => missesOftenIn(line, name));
    const lines = inRegion.toSorted(
      (a, b) => Number(b.function === struct.function) - Number(a.function === struct.function),
    );
    if (used.length === 0 || lines.length === 0) continue;

    const names = listOf(struct.usedFields, 'and');
    const isOne = struct.usedFields.length === 1;
    const remedy = await program.try(
      {
        text: `Splitting ${struct.name}, with ${names} in an array of ${isOne ? 'its' : 'their'} own,`,
        move: packing(program, (block) => block.name === name, struct.size, used),
      },
      lines,
    );
    const sentences = [
      `The structs of ${name} have ${program.shareOfMisses(misses)}.`,
      `In ${struct.function}, only ${names} ${isOne ? 'is' : 'are'} ${struct.isOnlyRead ? 'read' : 'used'}, ` +
        `${counted(struct.usedBytes, 'byte')} of every ${formatCount(struct.size)}.`,
    ];
    findings.push(...(await program.findings('lineUse', sentences, lines, [remedy])));
  }
  return findings;
}

/** The bytes of each step that any instruction uses while the walk goes on, if the walk keeps to the same ones. */
function bytesUsedBy({ sample, blockFinder }: DiagnosedProgram, walk: Walk, block: Block): Field[] | undefined {
  const [size, blockOf] = [Math.abs(walk.stride), blockFinder()];
  const offsetOf = (record: number) => modulo(sample.addressOf(record) - block.start, size);
  const isUsed = new Uint8Array(size);
  const own = offsetOf(walk.record);
  for (const stream of walk.streams)
    for (let nth = 0; nth < stream.length; nth++) {
      if (blockOf(stream[nth]) !== block || offsetOf(stream[nth]) !== own) return undefined;
      if (nth === 0 || sample.addressOf(stream[nth]) - sample.addressOf(stream[nth - 1]) !== walk.step) continue;
      for (let record = stream[nth - 1]; record < stream[nth]; record++) {
        if (blockOf(record) !== block) continue;
        const offset = offsetOf(record);
        for (let byte = 0; byte < sample.sizes[record]; byte++) isUsed[(offset + byte) % size] = 1;
      }
    }
  const fields: Field[] = [];
  for (let offset = 0; offset < size; offset++)
    if (isUsed[offset] && isUsed[offset - 1]) fields[fields.length - 1].size++;
    else if (isUsed[offset]) fields.push({ offset, size: 1 });
  return fields;
}

/** For a region of no known type, from the stride at which a line walks it. */
export async function sparseFindings(
  program: DiagnosedProgram,
  line: SourceLineReport,
  walks: Walk[],
): Promise<Finding[]> {
  for (const walk of walks) {
    const size = Math.abs(walk.stride);
    if (size < Math.max(program.spec.line / 2, 2 * program.sample.sizes[walk.record]) || size > WIDEST_GUESSED_STRUCT)
      continue;
    const block = program.blockFinder()(walk.record);
    if (!block || !missesOftenIn(line, block.name) || regionNamed(program.report, block.name)?.struct) continue;
    const used = bytesUsedBy(program, walk, block);
    const bytes = sum(used?.map((field) => field.size) ?? [size]);
    if (!used || 2 * bytes > size) continue;

    const move = packing(program, ({ name, start }) => name === block.name && start === block.start, size, used);
    const remedy = await program.try({ text: 'Keeping those bytes in an array of their own', move }, [line]);
    const sentences = [
      `${placeText(line)} has ${program.shareOfMisses(line.misses)}.`,
      `Its loop uses ${counted(bytes, 'byte')} of every ${formatCount(size)} in ${block.name}.`,
    ];
    if (remedy) return program.findings('lineUse', sentences, [line], [remedy]);
  }
  return [];
}
