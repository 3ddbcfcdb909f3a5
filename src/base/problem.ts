/** A stretch of one line of text. Lines and columns count from 1; `endColumn` is excluded. */
export interface Span {
  line: number;
  column: number;
  endColumn: number;
}

export interface Problem {
  severity: 'error' | 'warning' | 'note';
  /** Stable, for tools and quick fixes. */
  code: string;
  message: string;
  file?: string;
  span?: Span;
  /** The text of the line that `span` points into. */
  excerpt?: string;
  /** Texts that would each put it right in place of `span`. */
  replacements?: string[];
}

/** Something the user can put right. Any other exception is a fault in Hitmap. */
export class InputError extends Error {
  constructor(readonly problems: Problem[]) {
    super(problems.map((problem) => problem.message).join('\n'));
  }
}

export function inputError(code: string, message: string, place: Partial<Problem> = {}): InputError {
  return new InputError([{ ...place, severity: 'error', code, message }]);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** V8 and Node have no one class for it. */
const OUT_OF_MEMORY = /allocation failed|out of memory|memory limit/i;

export function problemsOf(error: unknown): Problem[] {
  if (error instanceof InputError) return error.problems;
  if (OUT_OF_MEMORY.test(messageOf(error))) {
    const message = 'Hitmap ran out of memory. Try a shorter trace or smaller caches, or close other programs';
    return [{ severity: 'error', code: 'memory', message }];
  }
  return [{ severity: 'error', code: 'internal', message: `Hitmap failed unexpectedly: ${messageOf(error)}` }];
}

/** `file:line:column`, as far as it is known. */
export const placedMessage = (problem: Problem): string =>
  [placeOf(problem), problem.message].filter(Boolean).join(': ');

export function placeOf({ file, span }: Problem): string {
  return [file, span?.line, span?.column].filter((part) => part !== undefined).join(':');
}
