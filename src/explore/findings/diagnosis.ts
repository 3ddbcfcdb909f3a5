import type { Move } from '../../analysis/remap';
import type { Change } from '../../config/changes';
import type { Config } from '../../config/resolve';
import type { ConfigNode } from '../../config/syntax/tree';
import type { CacheSpec } from '../../engine/machine';
import type { Finding } from '../../report/findings';
import type { CacheReport } from '../../report/report';
import type { RunJob } from '../jobs';
import type { CacheEvidence, Evidence } from './evidence';
import { percentOf } from './phrases';
import { LEAST_MISSES } from './worth';

/** A remedy that has yet to be tried. */
export interface Proposal {
  text: string;
  /** Of those in one group, only the first that does about as well as the best is shown. */
  group: string;
  changes?: Change[];
  moves?: Move[];
}

export type CandidateFinding = Pick<Finding, 'kind' | 'text' | 'line'> & { proposals: Proposal[] };

/** One cache of a finished run, and the means to learn more. */
export interface DiagnosedCache {
  tree: ConfigNode;
  config: Config;
  spec: CacheSpec;
  counts: CacheReport;
  run: RunJob;
  /** If so, only the config is to be changed: findings about the code speak of its data. */
  isOfProgram: boolean;
  /** It takes a pass over the trace, which all caches share. */
  evidence(): Promise<Evidence & { own: CacheEvidence }>;
  /** Whether other cores, conflicts or a near working set account for most misses, whatever else they have in common. */
  isExplained(): Promise<boolean>;
}

/** Looks for one kind of fault in one cache. */
export type Diagnosis = (subject: DiagnosedCache) => Promise<CandidateFinding | undefined>;

export const setKey = ({ name }: CacheSpec, key: string, value: unknown): Change => ({
  path: ['caches', name, key],
  value,
});

/** `82% of L1D's misses` */
export const shareOfMisses = (count: number, { counts, spec }: DiagnosedCache): string =>
  `${percentOf(count, counts.misses)} of ${spec.name}'s misses`;

/** Whether the cache loads so much that it is not merely warming up. */
export const turnsOver = ({ counts, spec }: DiagnosedCache): boolean =>
  counts.misses >=
  Math.max(LEAST_MISSES, 2 * spec.sets * spec.ways * counts.instances.filter(({ misses }) => misses > 0).length);
