import { At, Form, type Tag } from './dwarf-codes';
import { isBlock } from './forms';
import type { SourceFile } from './own-files';
import { floorIndex } from './range-map';
import type { Unit } from './unit';

/** What an entry needs from beyond its unit. */
export interface Units {
  containing(offset: number): Unit | undefined;
  fileOf(unit: Unit, index: number): SourceFile | undefined;
}

/** Damaged references may go round in a circle. */
const MOST_ORIGINS = 8;

/** A debugging information entry. Two that have one offset are the same. */
export class Entry {
  constructor(
    readonly units: Units,
    readonly unit: Unit,
    readonly offset: number,
    private knownIndex = -1,
  ) {}

  get tag(): Tag {
    return this.knownIndex < 0 ? this.unit.tagAt(this.offset) : this.unit.tree.tags[this.knownIndex];
  }

  get name(): string | undefined {
    return this.holderOf(At.Name)?.string(At.Name);
  }

  get type(): Entry | undefined {
    return this.holderOf(At.Type)?.reference(At.Type);
  }

  get declaredIn(): SourceFile | undefined {
    return this.holderOf(At.DeclFile)?.file(At.DeclFile);
  }

  get declaredAt(): number {
    return this.holderOf(At.DeclLine)?.number(At.DeclLine) ?? 0;
  }

  /** The entry that this one is an instance or the definition of. */
  get origin(): Entry | undefined {
    return this.reference(At.AbstractOrigin) ?? this.reference(At.Specification);
  }

  /** Itself, its origin, that one's origin, and so on. The last stands in the scope where it was declared. */
  get lineage(): Entry[] {
    const lineage: Entry[] = [this];
    for (let each = this.origin; each && lineage.length < MOST_ORIGINS; each = each.origin) lineage.push(each);
    return lineage;
  }

  get parent(): Entry | undefined {
    const parent = this.unit.tree.parents[this.index];
    return parent >= 0 ? this.at(parent) : undefined;
  }

  get index(): number {
    if (this.knownIndex < 0) this.knownIndex = floorIndex(this.unit.tree.offsets, this.offset);
    return this.knownIndex;
  }

  /** Another entry of its unit. */
  at(index: number): Entry {
    return new Entry(this.units, this.unit, this.unit.tree.offsets[index], index);
  }

  children(...wanted: Tag[]): Entry[] {
    const { index } = this;
    const { ends, tags } = this.unit.tree;
    const found = [];
    for (let child = index + 1; child < ends[index]; child = ends[child])
      if (wanted.includes(tags[child])) found.push(this.at(child));
    return found;
  }

  /** It looks within all entries, or only within those whose tags are in `through`. */
  descendants(wanted: Tag[], through?: Tag[]): Entry[] {
    const { index } = this;
    const { ends, tags } = this.unit.tree;
    const found = [];
    for (
      let each = index + 1;
      each < ends[index];
      each = !through || through.includes(tags[each]) ? each + 1 : ends[each]
    )
      if (wanted.includes(tags[each])) found.push(this.at(each));
    return found;
  }

  has(attribute: At): boolean {
    return this.unit.seek(this.offset, attribute) !== Form.None;
  }

  /** Undefined too if the value is worked out as the program runs. */
  number(attribute: At): number | undefined {
    const form = this.unit.seek(this.offset, attribute);
    const isNumber = form !== Form.None && !isBlock(form) && (form < Form.RefAddr || form > Form.RefUdata);
    return isNumber ? this.unit.number(form) : undefined;
  }

  string(attribute: At): string | undefined {
    return this.unit.string(this.unit.seek(this.offset, attribute));
  }

  expression(attribute: At): Uint8Array | undefined {
    const form = this.unit.seek(this.offset, attribute);
    return isBlock(form) ? this.unit.cursor.take(this.unit.number(form)) : undefined;
  }

  file(attribute: At): SourceFile | undefined {
    const index = this.number(attribute);
    return index === undefined ? undefined : this.units.fileOf(this.unit, index);
  }

  reference(attribute: At): Entry | undefined {
    const { units, unit } = this;
    const form = unit.seek(this.offset, attribute);
    if (form < Form.RefAddr || form > Form.RefUdata) return undefined;
    const offset = unit.number(form);
    if (form !== Form.RefAddr) return new Entry(units, unit, unit.start + offset);
    const other = units.containing(offset);
    return other && new Entry(units, other, offset);
  }

  /** An instance leaves out the attributes that it shares with its origin. */
  holderOf(attribute: At, depth = 0): Entry | undefined {
    if (this.has(attribute)) return this;
    return depth < MOST_ORIGINS ? this.origin?.holderOf(attribute, depth + 1) : undefined;
  }
}
