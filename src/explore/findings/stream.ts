import { sum } from '../../base/words';
import type { CacheSpec } from '../../engine/machine';
import { isFirst } from '../../engine/topology';
import { type Diagnosis, type Proposal, setKey, shareOfMisses, turnsOver } from './diagnosis';
import type { CacheEvidence } from './evidence';
import { exactBytes } from './phrases';
import { nameOf } from './layouts';

export const isBarelyUsed = ({ use }: CacheEvidence): boolean =>
  use !== undefined && 4 * use.bytesUsed <= use.loads * use.line;

export const predictableMisses = ({ walks }: CacheEvidence): number => sum(walks.map(({ misses }) => misses));

export function prefetchers(spec: CacheSpec): Proposal[] {
  const choices = [
    ['A next-line prefetcher', { kind: 'next-line', trigger: 'tagged' }],
    ['A stride prefetcher', 'stride'],
    ['A set of stream buffers', 'stream'],
  ] as const;
  return spec.prefetch
    ? []
    : choices.map(([text, value]) => ({ text, group: 'prefetch', changes: [setKey(spec, 'prefetch', value)] }));
}

export const stream: Diagnosis = async (subject) => {
  const { spec, counts, config } = subject;
  if (spec.prefetch || !isFirst(config.machine, spec) || !turnsOver(subject) || (await subject.isExplained()))
    return undefined;
  const { own } = await subject.evidence();
  const [walk] = own.walks;
  if (2 * predictableMisses(own) < counts.misses) return undefined;
  // The waste is then the finding, and it offers prefetching too.
  if (Math.abs(walk.stride) > spec.line && isBarelyUsed(own)) return undefined;
  const step =
    Math.abs(walk.stride) <= spec.line ? 'line by line' : `in strides of ${exactBytes(Math.abs(walk.stride))}`;
  // The stride between a program's misses need not be one that its source has.
  const example = subject.isOfProgram ? '' : `, as in ${nameOf(walk)}, which is read ${step}`;
  return {
    kind: 'stream',
    text: `${shareOfMisses(predictableMisses(own), subject)} are predictable${example}; but ${spec.name} has no prefetcher.`,
    line: walk.firstLine,
    proposals: prefetchers(spec),
  };
};
