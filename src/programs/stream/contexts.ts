// Decides which of the user's lines an instruction is charged to. A context is as much of the call stack as that
// takes, so their number follows the size of the program, and not the length of its run.
import type { CodeFrame } from '../debug/program-object';
import type { Segment } from './segment';

/** An instruction that has a line of the user's. */
export interface OwnPlace {
  instruction: number;
  frame: CodeFrame;
  /** The user's line that inlined the frame's function, if one did. */
  inlinedAt?: CodeFrame;
  /** The library's function that is inlined on the line, if the instruction is of one. */
  via?: string;
}

export interface Charge {
  /** Missing if none of the user's code is on the stack. */
  place?: OwnPlace;
  via?: string;
  /** The user's line that called the place's function. */
  caller?: CodeFrame;
}

interface Context {
  /** The last two calls that the user's code has made, and has not come back from. */
  call?: OwnPlace;
  outerCall?: OwnPlace;
  /** The library's function that `call` went to, once that has called another. */
  via?: string;
  /** Whether the function that counting is restricted to is on the stack. */
  isInside: boolean;
}

function ownPlaceAt(segment: Segment, step: number): OwnPlace | undefined {
  const frames = segment.framesAt(step);
  const index = frames.findIndex(({ isOwn }) => isOwn);
  if (index < 0) return undefined;
  return {
    instruction: segment.instructionAt(step),
    frame: frames[index],
    inlinedAt: frames.find(({ isOwn }, other) => isOwn && other > index),
    via: index > 0 ? frames[index - 1].function : undefined,
  };
}

const functionOf = (segment: Segment, step: number) => segment.framesAt(step).at(-1)?.function ?? segment.symbol?.name;

export class Contexts {
  private readonly all: Context[] = [{ isInside: false }];
  private readonly numbers = new Map<string, number>();

  isInside(context: number): boolean {
    return this.all[context].isInside;
  }

  /** The user's own code needs to know only who called it. */
  countedContext(context: number, segment: Segment): number {
    const { call, outerCall, via, isInside } = this.all[context];
    if (!segment.mayBeOwn || (!outerCall && via === undefined)) return context;
    for (let step = 0; step < segment.length; step++) if (!ownPlaceAt(segment, step)) return context;
    return this.numberOf({ call, isInside });
  }

  /** After the call that ends a segment. */
  contextOfCall(context: number, segment: Segment, entersInside: boolean): number {
    const [before, step] = [this.all[context], segment.length - 1];
    const [call, isInside] = [ownPlaceAt(segment, step), before.isInside || entersInside];
    if (call) return this.numberOf({ call, outerCall: before.call, isInside });
    return this.numberOf({ ...before, via: before.call && (before.via ?? functionOf(segment, step)), isInside });
  }

  chargeOf(context: number, segment: Segment, step: number): Charge {
    const { call, outerCall, via } = this.all[context];
    const own = ownPlaceAt(segment, step);
    if (own) return { place: own, via: own.via, caller: own.inlinedAt ?? call?.frame };
    if (!call) return {};
    return {
      place: call,
      via: call.via ?? via ?? functionOf(segment, step),
      caller: call.inlinedAt ?? outerCall?.frame,
    };
  }

  private numberOf(context: Context): number {
    const { call, outerCall, via, isInside } = context;
    if (!call && !isInside) return 0;
    const key = `${call?.instruction ?? ''} ${outerCall?.instruction ?? ''} ${Number(isInside)} ${via ?? ''}`;
    const number = this.numbers.get(key) ?? this.all.push(context) - 1;
    this.numbers.set(key, number);
    return number;
  }
}
