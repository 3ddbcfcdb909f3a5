import type { StructLayout } from '../debug/program-object';
import type { Pointer, StreamExports } from './exports';

/** All the data that has one name. */
export interface DataRegion {
  name: string;
  layout?: StructLayout;
}

/** The program's regions. The decoder knows each by a pointer. */
export class DataRegions {
  private readonly byPointer = new Map<Pointer, DataRegion>();
  private readonly byName = new Map<string, Pointer>();

  constructor(private readonly wasm: StreamExports) {}

  at(pointer: Pointer): DataRegion | undefined {
    return this.byPointer.get(pointer);
  }

  /** Data of one name and another type, such as a second static `table`, becomes `table~2`. */
  pointerTo({ name, layout }: DataRegion): Pointer {
    for (let nth = 1; ; nth++) {
      const own = nth === 1 ? name : `${name}~${nth}`;
      const pointer = this.byName.get(own) ?? this.add({ name: own, layout });
      const known = this.at(pointer)?.layout;
      if (known?.name === layout?.name && known?.size === layout?.size) return pointer;
    }
  }

  /** Of each field of a region's struct. */
  fieldCountsOf(pointer: Pointer): { accesses: number; misses: number }[] {
    const fields = this.at(pointer)?.layout?.fields ?? [];
    const counts = new Float64Array(this.wasm.memory.buffer, this.wasm.fieldCountsOf(pointer) >>> 0, 2 * fields.length);
    return fields.map((_, field) => ({ accesses: counts[2 * field], misses: counts[2 * field + 1] }));
  }

  newestBlockOf(pointer: Pointer): { start: number; size: number } {
    return { start: this.wasm.newestStartOf(pointer), size: this.wasm.newestSizeOf(pointer) };
  }

  private add(region: DataRegion): Pointer {
    const { wasm } = this;
    const { size = 0, fields = [] } = region.layout ?? {};
    const pointer = wasm.addRegion(size, fields.length + 1);
    if (size > 0) {
      const indexes = new Uint16Array(wasm.memory.buffer, wasm.fieldIndexesOf(pointer) >>> 0, size).fill(fields.length);
      fields.forEach((field, index) => indexes.fill(index, field.offset, field.offset + field.size));
    }
    this.byPointer.set(pointer, region);
    this.byName.set(region.name, pointer);
    return pointer;
  }
}
