// Names a heap block by the line of the user's code that asked for it, however many wrappers lie between.
import { blockName } from '../capture/symbols';
import { type LinesOf, type LinkedStep, type Step, stepsOf } from './allocation-steps';
import { unlessDamaged } from './cursor';
import { evidenceInClause, evidenceInLibrary, layoutFor } from './element-type';
import { type DetailedFrame, ElfObject } from './elf-object';
import type { AllocationSite, CallSite, StructLayout } from './program-object';

const NO_LINE: DetailedFrame = { function: '', file: '', line: 0, column: 0, isOwn: false };

function* framesOf(calls: CallSite[]): Iterable<DetailedFrame> {
  for (const { object, address } of calls) {
    const frames = !object.mayHaveOwnCode
      ? []
      : object instanceof ElfObject
        ? object.detailedFramesAt(address)
        : object.framesAt(address).map((frame) => ({ ...frame, column: 0 }));
    yield* frames.length > 0 ? frames : [NO_LINE];
  }
}

/** The outermost line that shows a variable says the most: `left = new_matrix(n)` more than `m = malloc(…)`. */
function nameOf(steps: Step[]): string {
  const telling = steps.slice(steps.findIndex(({ isRaw }) => !isRaw));
  const site = telling.findLast(({ receivers }) => receivers.length > 0) ?? telling[0];
  const names = site.receivers.map(({ name }) => name).join('/');
  const member = telling.slice(0, telling.indexOf(site)).find(({ exit }) => exit?.isMember)?.receivers[0];
  // The rows of `rows[i] = …` have no name of their own.
  const suffix = member && !member.path.startsWith(`${member.name}[`) ? `.${member.name}` : '';
  return blockName(names + suffix, site.frame);
}

function layoutOfBlock(steps: LinkedStep[], size: number): StructLayout | undefined {
  let isMoved = false;
  for (const step of steps) {
    const { clause, exit } = step;
    if (!step.isDirect) return isMoved ? undefined : layoutFor(evidenceInLibrary(step.through), size);
    if (!clause) return undefined;
    const evidence = evidenceInClause(step, clause);
    // A pointer cannot have been moved within a block that is just large enough for its struct.
    const layout = layoutFor(isMoved ? evidence?.isMeasured && { ...evidence, isArray: false } : evidence, size);
    if (layout || exit?.isMember || (!step.isRaw && clause.text.includes('sizeof'))) return layout;
    // With a choice of sizes, the block may be larger than the caller asked for.
    isMoved ||= exit?.isMoved === true || /\?|max/i.test(clause.text);
  }
  return undefined;
}

/** `calls` are those on the stack when the allocator was entered, the innermost first. Undefined if none is the user's. */
export function allocationSiteOf(calls: CallSite[], size: number, linesOf: LinesOf): AllocationSite | undefined {
  const steps = stepsOf(framesOf(calls), linesOf);
  if (steps.length === 0) return undefined;
  const layout = unlessDamaged(() => layoutOfBlock(steps, size));
  return { name: nameOf(steps), ...(layout && { layout }) };
}
