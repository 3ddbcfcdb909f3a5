import type { RecordObserver, Slice } from './record-observer';

const enum Size {
  PageBits = 16,
  PageLines = 1 << PageBits,
}

/** A chance between none and certainty never rounds to either. */
export function inWholePercents(chance: number): number | undefined {
  return chance <= 0 || chance >= 1 ? undefined : Math.min(99, Math.max(1, Math.round(100 * chance)));
}

/** Keeps each trace line's `Note`s and hit chance, in a byte each. */
export class LineNotes implements RecordObserver {
  private readonly pages: (Uint16Array | undefined)[] = [];

  of(line: number): { notes: number; hitChance?: number } {
    const packed = this.pages[line >> Size.PageBits]?.[line & (Size.PageLines - 1)] ?? 0;
    return { notes: packed & 0xff, hitChance: packed >> 8 === 0 ? undefined : (packed >> 8) / 100 };
  }

  afterSlice({ batch: { lines }, from, to, results: { notes, hitChances } }: Slice): undefined {
    for (let index = from; index < to; index++) {
      const packed = notes[index] | ((inWholePercents(hitChances[index]) ?? 0) << 8);
      if (packed === 0) continue;
      const page = (this.pages[lines[index] >> Size.PageBits] ??= new Uint16Array(Size.PageLines));
      page[lines[index] & (Size.PageLines - 1)] = packed;
    }
  }
}
