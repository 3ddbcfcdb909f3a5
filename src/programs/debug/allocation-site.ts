// Names a heap block by the line of the user's code that asked for it, however many wrappers lie between.
import { blockName } from '../capture/symbols';
import { unlessDamaged } from './cursor';
import { Tag } from './dwarf-codes';
import { evidenceInClause, evidenceInLibrary, layoutFor } from './element-type';
import { type DetailedFrame, ElfObject } from './elf-object';
import { localsNamed } from './lookup';
import { type Exit, exitOf, isReturned } from './pointer-flow';
import type { AllocationSite, CallSite, StructLayout } from './program-object';
import { mayAllocate, passedIn, type Receiver, receiverIn } from './receivers';
import { type Clause, clausesAt, restOfFunction } from './source-clauses';
import { bare, isPointer, sizeOf } from './types';

type LinesOf = (file: string) => string[];

/** One of the user's lines on the way to the allocator. */
interface Step {
  frame: DetailedFrame;
  /** The library's frames that it called. */
  through: DetailedFrame[];
  lines: string[];
  /** If it is known which of the statement's clauses made the call. */
  clause?: Clause;
  receivers: Receiver[];
  /** How the block reaches the caller, if it does. With `isMember`, it is part of an object that does. */
  exit?: Exit & { isMember?: boolean };
}

const NO_LINE: DetailedFrame = { function: '', file: '', line: 0, column: 0, isOwn: false };
const ALLOCATOR = /alloc|memalign|mmap|\bnew\b/;

function framesOf({ object, address }: CallSite): DetailedFrame[] {
  if (!object.mayHaveOwnCode) return [NO_LINE];
  const frames =
    object instanceof ElfObject
      ? object.detailedFramesAt(address)
      : object.framesAt(address).map((frame) => ({ ...frame, column: 0 }));
  return frames.length > 0 ? frames : [NO_LINE];
}

/** `void *`, `char *` and `*mut u8` say nothing of what the block is for. */
function givesRawMemory({ scope }: DetailedFrame): boolean {
  const target = bare(bare(scope?.type)?.type);
  return isPointer(scope?.type) && (!target || (target.tag === Tag.Base && sizeOf(target) === 1));
}

/** Whether the clause gets the block itself. What a library allocates for it need not be what its variable is given. */
const isDirect = ({ text }: Clause, through: DetailedFrame[]) =>
  through.length === 0 || (through.every((frame) => frame === NO_LINE) && ALLOCATOR.test(text));

const isConstructor = (frame: DetailedFrame) => /(?:^|::)(\w+)::\1$/.test(frame.function);

function exitAt({ frame, lines, clause, receivers }: Step): Step['exit'] {
  const { scope, line } = frame;
  if (lines.length === 0) return givesRawMemory(frame) ? { by: 'value', isMoved: true } : undefined;
  const result = bare(scope?.type);
  // Without types, as under -g1, only the text can tell.
  const mayReturn = result ? result.tag !== Tag.Base && result.tag !== Tag.Enumeration : frame.function !== 'main';
  const receiver = receivers.at(0);
  if (clause && isReturned(clause) && !receiver)
    return mayReturn ? { by: 'value', isMoved: /\)\s*[-+]\s*\w[^()]*$/.test(clause.text) } : undefined;
  if (!receiver || receivers.length > 1) return undefined;
  const isParameter = (name: string) => scope !== undefined && localsNamed(scope, name, [Tag.Parameter]).length > 0;
  const root = /\w+/.exec(receiver.path)?.[0] ?? '';
  if (receiver.path === `*${root}`) return isParameter(root) ? { by: 'parameter', isMoved: false } : undefined;
  const isMember = receiver.path !== root;
  const isField = clause !== undefined && /^\s*(\.|\w+:\s)/.test(clause.text);
  const isLocal = scope !== undefined && root !== 'this' && localsNamed(scope, root).length > 0;
  if ((isConstructor(frame) && !isLocal) || (isField && result && result.tag === Tag.Struct))
    return { by: 'value', isMoved: false, isMember: true };
  // What is added to a parameter's object stays that object's.
  if (isMember && isParameter(root)) return undefined;
  const exit = exitOf(root, restOfFunction(lines, scope?.declaredAt ?? 0, line), isParameter);
  return exit && (mayReturn || exit.by === 'parameter') ? { ...exit, isMember } : undefined;
}

function stepAt(frame: DetailedFrame, through: DetailedFrame[], inner: Step | undefined, linesOf: LinesOf): Step {
  const lines = linesOf(frame.file);
  const all = clausesAt(lines, frame.line, frame.column);
  const callee = /\w*$/.exec(inner?.frame.function ?? '')?.[0];
  const calling = all.filter(({ text }) => (callee ? text.includes(callee) : ALLOCATOR.test(text)));
  const clauses = all.length === 1 ? all : calling.length > 0 ? calling : all.filter(mayAllocate);
  const receivers = clauses.flatMap(
    (clause) =>
      (inner?.exit?.by === 'parameter' ? passedIn(clause) : receiverIn(clause, isDirect(clause, through))) ?? [],
  );
  const step: Step = { frame, through, lines, clause: clauses.length === 1 ? clauses[0] : undefined, receivers };
  step.exit = unlessDamaged(() => exitAt(step));
  return step;
}

/** From the innermost, for as long as each hands the block to the next. */
function stepsOf(frames: DetailedFrame[], linesOf: LinesOf): Step[] {
  const steps: Step[] = [];
  let through: DetailedFrame[] = [];
  for (const frame of frames) {
    if (!frame.isOwn) {
      through.push(frame);
      continue;
    }
    const inner = steps.at(-1);
    // A library that calls the user's allocator passes the block on. One that calls anything else may keep it.
    if (inner && through.length > 0 && !ALLOCATOR.test(inner.frame.function) && !isRaw(inner)) break;
    const step = stepAt(frame, through, inner, linesOf);
    // A node that is linked into another is named by its link, and not by the whole way from the root.
    if (step.exit?.isMember && steps.some((each) => !isRaw(each))) step.exit = undefined;
    steps.push(step);
    through = [];
    if (!step.exit) break;
  }
  return steps;
}

const isRaw = ({ frame, exit }: Step) =>
  exit !== undefined &&
  !exit.isMember &&
  (exit.by === 'parameter' ||
    /(^|::)allocate$/.test(frame.function) ||
    unlessDamaged(() => givesRawMemory(frame)) === true);

function nameOf(steps: Step[]): string {
  const firstTyped = steps.findIndex((step) => !isRaw(step));
  const telling = steps.slice(firstTyped);
  const site = telling.findLast(({ receivers }) => receivers.length > 0) ?? telling[0];
  const names = site.receivers.map(({ name }) => name).join('/');
  const member = telling.slice(0, telling.indexOf(site)).find(({ exit }) => exit?.isMember)?.receivers[0];
  // The rows of `rows[i] = …` have no name of their own.
  const suffix = member && !member.path.startsWith(`${member.name}[`) ? `.${member.name}` : '';
  return blockName(names + suffix, site.frame);
}

function layoutOfBlock(steps: Step[], size: number): StructLayout | undefined {
  let found: StructLayout | undefined;
  for (const { frame, through, clause, receivers, lines, exit } of steps) {
    const isCalled = clause !== undefined && isDirect(clause, through);
    const evidence = isCalled ? evidenceInClause(frame, clause, receivers.at(0), lines) : evidenceInLibrary(through);
    found = evidence && layoutFor(evidence, size);
    if (found || !isCalled || exit?.isMoved || exit?.isMember) break;
    if (evidence && !isRaw({ frame, through, lines, receivers, exit }) && clause.text.includes('sizeof')) break;
  }
  return found;
}

/** `calls` are those on the stack when the allocator was entered, the innermost first. Undefined if none is the user's. */
export function allocationSiteOf(calls: CallSite[], size: number, linesOf: LinesOf): AllocationSite | undefined {
  const steps = stepsOf(calls.flatMap(framesOf), linesOf);
  if (steps.length === 0) return undefined;
  const layout = unlessDamaged(() => layoutOfBlock(steps, size));
  return { name: nameOf(steps), ...(layout && { layout }) };
}
