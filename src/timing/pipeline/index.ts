import type { CoreSpec, Machine } from '../../engine/machine';
import { MOST_RECORDS_OF_INSTRUCTION } from '../../trace/instruction-facts';
import type { IssueContext } from '../scheduler/issue-policy';
import { InOrder } from './in-order';
import { FRONT_CYCLES, OutOfOrder } from './out-of-order';
import type { Pipeline } from './pipeline';

export type { Pipeline };

/** How many records a pipeline may need beyond the oldest that has not started. Zero if there is none. */
export function lookaheadOf({ model, pipeline }: CoreSpec): number {
  if (!pipeline) return 0;
  const instructions = model === 'in-order' ? 6 : pipeline.reorderBuffer + (FRONT_CYCLES + 1) * pipeline.width;
  return (instructions + 2) * MOST_RECORDS_OF_INSTRUCTION;
}

/** Programs and ChampSim traces have one core. */
export function createPipeline(context: IssueContext, { core, caches, memory }: Machine): Pipeline | null {
  if (!core.pipeline) return null;
  const fetchesFirst = [...caches, memory].some(({ arbiter }) => arbiter === 'instructions');
  return core.model === 'in-order'
    ? new InOrder(context, core.pipeline, fetchesFirst)
    : new OutOfOrder(context, core.pipeline);
}
