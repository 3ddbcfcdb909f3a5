import type { Place } from './tree';

/** A config file's text, and the way from offsets in it to lines and columns. */
export class SourceText {
  /** As typed, but for look-alikes of spaces and line breaks. Every offset is unchanged. */
  readonly text: string;
  private readonly lineStarts = [0];

  constructor(
    readonly file: string,
    text: string,
  ) {
    this.text = text.replace(/\r(?!\n)/g, '\n').replace(/[\u00a0\u2007\u202f]/g, ' ');
    for (const lineBreak of this.text.matchAll(/\n/g)) this.lineStarts.push(lineBreak.index + 1);
  }

  /** From `start` to `end`, or to the end of the line if that comes first. */
  placeOf(start: number, end: number): Place {
    const { lineStarts } = this;
    let index = 0;
    for (let step = 2 ** Math.ceil(Math.log2(lineStarts.length)); step >= 1; step /= 2) {
      if (index + step < lineStarts.length && lineStarts[index + step] <= start) index += step;
    }
    const excerpt = this.text.slice(lineStarts[index], lineStarts.at(index + 1)).trimEnd();
    const column = start - lineStarts[index] + 1;
    const endColumn = Math.max(column + 1, Math.min(end - lineStarts[index], excerpt.length) + 1);
    return { file: this.file, span: { line: index + 1, column, endColumn }, excerpt };
  }
}
