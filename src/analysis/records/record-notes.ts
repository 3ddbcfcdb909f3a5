import type { RecordObserver, Slice } from './record-observer';

const enum Size {
  PageBits = 16,
  PageRecords = 1 << PageBits,
}

/** A chance between none and certainty never rounds to either. */
export function inWholePercents(chance: number): number | undefined {
  return chance <= 0 || chance >= 1 ? undefined : Math.min(99, Math.max(1, Math.round(100 * chance)));
}

/** Keeps each record's `Note`s and hit chance, in a byte each. */
export class RecordNotes implements RecordObserver {
  private readonly pages: (Uint16Array | undefined)[] = [];
  private count = 0;

  of(record: number): { notes: number; hitChance?: number } {
    const packed = this.pages[record >>> Size.PageBits]?.[record & (Size.PageRecords - 1)] ?? 0;
    return { notes: packed & 0xff, hitChance: packed >> 8 === 0 ? undefined : (packed >> 8) / 100 };
  }

  afterSlice({ from, to, results: { listed, listedCount, notes, hitChances } }: Slice): undefined {
    for (let nth = 0; nth < listedCount; nth++) {
      const index = listed[nth];
      const packed = notes[index] | ((inWholePercents(hitChances[index]) ?? 0) << 8);
      if (packed === 0) continue;
      const record = this.count + index - from;
      const page = (this.pages[record >>> Size.PageBits] ??= new Uint16Array(Size.PageRecords));
      page[record & (Size.PageRecords - 1)] = packed;
    }
    this.count += to - from;
  }
}
