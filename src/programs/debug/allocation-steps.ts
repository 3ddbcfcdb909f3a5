// Follows a block outwards from the allocator, for as long as each of the user's functions hands it to the next.
import { unlessDamaged } from './cursor';
import { At, Tag } from './dwarf-codes';
import type { DetailedFrame } from './elf-object';
import type { Entry } from './entry';
import { localsNamed, targetOf, typeNamed, typeOfPath } from './lookup';
import { type Exit, exitOf, isReturned } from './pointer-flow';
import { argumentsIn, mayAllocate, passedIn, type Receiver, receiverIn } from './receivers';
import { type Clause, clausesAt, restOfFunction } from './source-clauses';
import { bare, isPointer, sizeOf } from './types';

/** One of the user's lines on the way to the allocator. */
export interface Step {
  frame: DetailedFrame;
  lines: string[];
  /** If it is known which of the statement's clauses made the call. */
  clause?: Clause;
  /** Whether the clause gets the block itself. What a library allocates for it need not be what its variable is given. */
  isDirect: boolean;
  /** Whether the call is an argument of another, as in `list = list_of(malloc(n))`. */
  isNested: boolean;
  receivers: Receiver[];
  /** How the block reaches the caller, if it does. With `isMember`, it is part of an object that does. */
  exit?: Exit & { isMember?: boolean };
  /** Whether it hands on memory with no word of what it is for. */
  isRaw: boolean;
}

/** With the library's frames that it called, the innermost first. */
export type LinkedStep = Step & { through: DetailedFrame[] };

export type LinesOf = (file: string) => string[];

const ALLOCATOR = /alloc|memalign|mmap|\bnew\b/;

/** The same lines are on the way to most blocks. */
const known = new WeakMap<DetailedFrame, Map<string, Step>>();

/** `void *`, `char *` and `*mut u8`. */
function givesRawMemory({ scope }: DetailedFrame): boolean {
  const target = bare(bare(scope?.type)?.type);
  return isPointer(scope?.type) && (!target || (target.tag === Tag.Base && sizeOf(target) === 1));
}

const isConstructor = (frame: DetailedFrame) => /(?:^|::)(\w+)::\1$/.test(frame.function);

/** A copy that the compiler wrote has only the line of its class. */
const isImplicit = (frame: DetailedFrame) =>
  (isConstructor(frame) || frame.function.endsWith('operator=')) &&
  unlessDamaged(() => frame.scope?.holderOf(At.Artificial)) !== undefined;

function exitAt({ frame, lines, clause, receivers, isNested }: Step): Step['exit'] {
  const { scope, line } = frame;
  if (lines.length === 0) return givesRawMemory(frame) ? { by: 'value', isMoved: true } : undefined;
  const result = bare(scope?.type);
  // Without types, as under -g1, only the text can tell.
  const mayReturn = result ? result.tag !== Tag.Base && result.tag !== Tag.Enumeration : frame.function !== 'main';
  const receiver = receivers.at(0);
  if (clause && isReturned(clause) && !receiver)
    return mayReturn ? { by: 'value', isMoved: isNested || /\)\s*[-+]\s*\w[^()]*$/.test(clause.text) } : undefined;
  if (!clause || !receiver) return undefined;
  const isParameter = (name: string) => scope !== undefined && localsNamed(scope, name, [Tag.Parameter]).length > 0;
  const isLocal = (name: string) => {
    const locals = scope && name !== 'this' ? localsNamed(scope, name) : [];
    // After LTO, a static's entry here has no address to tell it by.
    const isStatic = ({ declaredAt }: Entry) => /^\s*static\b[^(]*[=;]/.test(lines[declaredAt - 1] ?? '');
    return locals.length > 0 && !locals.some(isStatic);
  };
  const root = /\w+/.exec(receiver.path)?.[0] ?? '';
  if (receiver.path === `*${root}`) return isParameter(root) ? { by: 'parameter', isMoved: isNested } : undefined;
  const isField = /^\s*(\.|\w+:\s)/.test(clause.text) && result?.tag === Tag.Struct;
  if (isField || (isConstructor(frame) && !isLocal(root))) return { by: 'value', isMoved: false, isMember: true };
  const isMember = receiver.path !== root;
  // What is added to a global, or to a parameter's object, stays that one's.
  if ((isMember && isParameter(root)) || (result && !isLocal(root))) return undefined;
  const rest = restOfFunction(lines, scope?.declaredAt ?? 0, line);
  const exit = exitOf(root, rest, { isParameter, isLocal: (name) => !result || isLocal(name) });
  if (!exit || (!mayReturn && exit.by === 'value')) return undefined;
  // A pool keeps a chunk of its own size, and gives out the first piece.
  const isAskedFor = () =>
    (clause.text.match(/\w+/g) ?? []).some(
      (name) => isParameter(name) && !isPointer(scope && typeOfPath(scope, line, name)),
    );
  if (exit.isKept && givesRawMemory(frame) && !isAskedFor()) return undefined;
  return { by: exit.by, isMoved: exit.isMoved || exit.isKept === true || isNested, isMember };
}

/** A macro may assign to an argument: the pointer to the type that it is given, or else the only pointer. */
function assignedByMacro(scope: Entry, line: number, clause: Clause): Receiver[] {
  const all = argumentsIn(clause).map((each) => ({ each, type: typeOfPath(scope, line, each.path) }));
  const named = all.flatMap(({ each, type }) => (type ? [] : (bare(typeNamed(scope, each.path))?.offset ?? [])));
  const pointers = all.filter(({ type }) => isPointer(type));
  const fitting = pointers.filter(
    ({ type }) => named.length === 0 || named.includes(bare(targetOf(type))?.offset ?? -1),
  );
  return fitting.length === 1 ? [fitting[0].each] : [];
}

function readStep(frame: DetailedFrame, lines: string[], through: DetailedFrame[], inner: Step | undefined): Step {
  const callee = /\w*$/.exec(inner?.frame.function ?? '')?.[0];
  const namesCallee = (text: string) => (callee ? text.includes(callee) : ALLOCATOR.test(text));
  const all = clausesAt(lines, frame.line, frame.column);
  const calling = all.filter(({ text }) => namesCallee(text));
  const clauses = all.length === 1 ? all : calling.length > 0 ? calling : all.filter(mayAllocate);
  const clause = clauses.length === 1 ? clauses[0] : undefined;
  const isDirect =
    through.length === 0 ||
    (through.every(({ line }) => line === 0) && clauses.some(({ text }) => ALLOCATOR.test(text)));
  const outermost = /\bnew\b|\b(?!(?:sizeof|return)\b)\w+(?=\s*(?:<[^()]*>)?\()(?<!_cast)/.exec(
    clause?.text ?? '',
  )?.[0];
  const isNested = calling.length > 0 && outermost !== undefined && !namesCallee(outermost);
  let receivers = clauses
    .flatMap((each) => (inner?.exit?.by === 'parameter' ? passedIn(each) : receiverIn(each, isDirect)) ?? [])
    // A function's head looks like a declaration.
    .filter(({ name, isAssigned }) => isAssigned || name !== /\w*$/.exec(frame.function)?.[0]);
  const { scope } = frame;
  if (scope && clause && isDirect && receivers.length === 0 && calling.length === 0)
    receivers = unlessDamaged(() => assignedByMacro(scope, frame.line, clause)) ?? [];
  const step: Step = { frame, lines, clause, isDirect, isNested, receivers, isRaw: false };
  const exit = unlessDamaged(() => exitAt(step));
  const isUntyped =
    exit?.by === 'parameter' ||
    /(^|::)allocate$/.test(frame.function) ||
    unlessDamaged(() => givesRawMemory(frame)) === true;
  return { ...step, exit, isRaw: exit !== undefined && !exit.isMember && isUntyped };
}

function stepAt(frame: DetailedFrame, lines: string[], through: DetailedFrame[], inner: Step | undefined): Step {
  const key = [inner?.frame.function, inner?.exit?.by, through.length, through.some(({ line }) => line > 0)].join();
  const steps = known.get(frame) ?? new Map<string, Step>();
  let step = steps.get(key);
  if (step?.lines !== lines) known.set(frame, steps.set(key, (step = readStep(frame, lines, through, inner))));
  return step;
}

/** `frames` and the steps both have the innermost first. */
export function stepsOf(frames: Iterable<DetailedFrame>, linesOf: LinesOf): LinkedStep[] {
  const steps: LinkedStep[] = [];
  let through: DetailedFrame[] = [];
  for (const frame of frames) {
    if (!frame.isOwn || isImplicit(frame)) {
      through.push(frame);
      continue;
    }
    const inner = steps.at(-1);
    // A library that calls the user's allocator passes the block on. One that calls anything else may keep it.
    if (inner && through.length > 0 && !ALLOCATOR.test(inner.frame.function) && !inner.isRaw) break;
    const step = { ...stepAt(frame, linesOf(frame.file), through, inner), through };
    // A node that is linked into another is named by its link, and not by the whole way from the root.
    if (step.exit?.isMember && steps.some(({ isRaw }) => !isRaw)) step.exit = undefined;
    steps.push(step);
    through = [];
    if (!step.exit) break;
  }
  return steps;
}
