const FIRST_SLAB_BYTES = 64 * 1024;
const LARGEST_SLAB_BYTES = 16 * 1024 * 1024;

type Column = Uint8Array | Uint16Array | Int32Array;

/** Gives arrays in shared memory, which go to another thread without being copied. */
export class SharedArena {
  private slab = new SharedArrayBuffer(0);
  private used = 0;

  copy(
    values: Column,
    Kind: (new (buffer: SharedArrayBuffer, offset: number, length: number) => Column) & { BYTES_PER_ELEMENT: number },
  ): Column {
    const bytes = (values.length * Kind.BYTES_PER_ELEMENT + 3) & ~3;
    if (this.used + bytes > this.slab.byteLength) {
      this.slab = new SharedArrayBuffer(
        Math.min(LARGEST_SLAB_BYTES, Math.max(FIRST_SLAB_BYTES, 2 * this.slab.byteLength)),
      );
      this.used = 0;
    }
    const copy = new Kind(this.slab, this.used, values.length);
    copy.set(values);
    this.used += bytes;
    return copy;
  }
}
