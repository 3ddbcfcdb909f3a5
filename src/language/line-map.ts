/** Lines `start` up to `end` of the text as it is now, which were `shift` lines higher up when it was run. */
interface Stretch {
  start: number;
  end: number;
  shift: number;
}

export interface LineEdit {
  /** The replaced range, in lines and columns from 0, as it was before the edit. */
  startLine: number;
  startColumn: number;
  endLine: number;
  endColumn: number;
  text: string;
  /** Whether nothing follows `text` on its last line, and the range was empty. */
  isAppended: boolean;
}

/** Follows edits to a trace, so that a line keeps its annotation as it moves and loses it when it changes. */
export class LineMap {
  /** Results above this line are still true, since a record depends only on those before it. */
  firstEditedLine = Infinity;
  private stretches: Stretch[] = [{ start: 0, end: Infinity, shift: 0 }];

  /** Where a line was when the trace was run, unless it is new or edited. */
  originalOf(line: number): number | undefined {
    const stretch = this.stretches.find(({ start, end }) => start <= line && line < end);
    return stretch && line - stretch.shift;
  }

  /** The same, but for a new or edited line, the nearest above it that was run. */
  nearestOriginalOf(line: number): number {
    const stretch = this.stretches.findLast(({ start }) => start <= line);
    return stretch ? Math.min(line, stretch.end - 1) - stretch.shift : -1;
  }

  /** Where a line of the run is now or, if it is gone, where the text goes on. */
  currentOf(original: number): number {
    const stretch = this.stretches.find(({ end, shift }) => original + shift < end);
    return stretch ? Math.max(stretch.start, original + stretch.shift) : original;
  }

  forgetAll(): void {
    this.firstEditedLine = 0;
    this.stretches = [];
  }

  apply({ startLine, startColumn, endLine, endColumn, text, isAppended }: LineEdit): void {
    const inserted = text.split(/\r\n?|\n/);
    const growth = inserted.length - 1 - (endLine - startLine);
    const keepsFirst = isAppended && inserted.length > 1 && inserted[0] === '';
    const keepsLast =
      !keepsFirst && endColumn === 0 && inserted.at(-1) === '' && (inserted.length > 1 || startColumn === 0);
    const lostFrom = keepsFirst ? startLine + 1 : startLine;
    const lostTo = keepsLast ? endLine : endLine + 1;

    this.firstEditedLine = Math.min(this.firstEditedLine, lostFrom);
    this.stretches = this.stretches
      .flatMap(({ start, end, shift }) => [
        { start, end: Math.min(end, lostFrom), shift },
        { start: Math.max(start, lostTo) + growth, end: end + growth, shift: shift + growth },
      ])
      .filter(({ start, end }) => start < end);
  }
}
