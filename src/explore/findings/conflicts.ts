import { bestOf } from '../../base/arithmetic';
import { counted, formatCount, sum } from '../../base/words';
import { keepingSize } from '../sweep/quick-sweeps';
import {
  type DiagnosedCache,
  type Diagnosis,
  type Proposal,
  setKey,
  shareOfMisses,
  type CandidateFinding,
} from './diagnosis';
import { LEAST_MISSES } from './worth';
import type { CacheEvidence } from './evidence';
import { exactBytes, fewOf, MOST_NAMED } from './phrases';
import { nameOf, padded, shifted, transposed } from './layouts';
import { setsReached, shiftSteps } from './sets';

const VICTIM_LINES = [4, 16];
const MOST_WAYS = 32;

export const conflicts: Diagnosis = async (subject) => {
  const { counts, spec } = subject;
  const { conflict } = counts.classes;
  if (conflict < Math.max(LEAST_MISSES, counts.misses / 4)) return undefined;
  const { own } = await subject.evidence();
  const start = `${shareOfMisses(conflict, subject)} are conflicts`;
  const where =
    own.conflictSets <= spec.sets / 2 ? ` in ${formatCount(own.conflictSets)} of ${counted(spec.sets, 'set')}` : '';
  if (subject.isOfProgram) return { kind: 'conflicts', text: `${start}${where}.`, proposals: inHardware(subject) };
  const found = fromStride(subject, own, start) ??
    fromRegions(subject, own, start + where) ?? {
      kind: 'conflicts',
      text: `${start}${where}, with no one stride or pair of regions behind them.`,
      proposals: [],
    };
  return { ...found, line: own.firstConflictLine, proposals: [...found.proposals, ...inHardware(subject)] };
};

function inHardware({ spec, tree }: DiagnosedCache): Proposal[] {
  const ways = [2, 4, 8]
    .map((factor) => factor * spec.ways)
    .filter((each) => each <= MOST_WAYS && (spec.sets * spec.ways) % each === 0);
  return [
    ...ways.map((each) => ({
      text: `Giving ${spec.name} ${each} ways`,
      group: 'ways',
      changes: [setKey(spec, 'ways', each), ...keepingSize(tree, spec)],
    })),
    ...VICTIM_LINES.filter((lines) => lines > spec.victim).map((lines) => ({
      text: `A victim cache of ${lines} lines`,
      group: 'victim',
      changes: [setKey(spec, 'victim', lines)],
    })),
  ];
}

function fromStride(
  subject: DiagnosedCache,
  { walks, conflictingBlocks }: CacheEvidence,
  start: string,
): CandidateFinding | undefined {
  const { spec, counts } = subject;
  const wide = walks.filter(({ stride }) => Math.abs(stride) >= 2 * spec.line);
  const walk = bestOf(wide, ({ conflicts: own }) => own);
  const stride = Math.abs(walk?.stride ?? 0);
  const alike = wide.filter((each) => Math.abs(each.stride) === stride);
  if (!walk || sum(alike.map((each) => each.conflicts)) < 0.45 * counts.classes.conflict) return undefined;
  // Arrays that are equally far apart look like the rows of one.
  if (walk.name === undefined && conflictingBlocks.length > 0 && conflictingBlocks.length <= MOST_NAMED)
    return undefined;

  const sets = setsReached(stride, spec);
  const reach =
    sets <= spec.sets / 2 ? `, which reaches only ${formatCount(sets)} of ${counted(spec.sets, 'set')} at a time` : '';
  const turned = transposed(walk, stride, subject);
  return {
    kind: 'stride',
    text: `${start}, from a stride of ${exactBytes(stride)} in ${nameOf(walk)}${reach}.`,
    proposals: [
      {
        text: `Padding its rows by ${exactBytes(spec.line)}`,
        group: 'padding',
        moves: padded(walk, stride, spec.line, subject),
      },
      ...(turned ? [{ text: 'Storing it transposed', group: 'transposing', moves: turned }] : []),
    ],
  };
}

function fromRegions(
  subject: DiagnosedCache,
  { conflictingBlocks }: CacheEvidence,
  start: string,
): CandidateFinding | undefined {
  if (conflictingBlocks.length === 0) return undefined;
  const names = conflictingBlocks.map((block, index) =>
    index > 0 && block.name === undefined ? nameOf(block).replace('the data ', '') : nameOf(block),
  );
  return {
    kind: 'regions',
    text: `${start}, between ${fewOf(names)}.`,
    proposals: shiftSteps(conflictingBlocks.length, subject.spec).map((step) => ({
      text:
        conflictingBlocks.length === 2
          ? `Shifting ${nameOf(conflictingBlocks[1])} by ${exactBytes(step)}`
          : `Shifting each by ${exactBytes(step)} more than the one before`,
      group: 'shifting',
      moves: shifted(conflictingBlocks, step, subject),
    })),
  };
}
