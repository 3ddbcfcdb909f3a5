const utf8 = new TextDecoder();

export const NO_BYTES: Uint8Array = new Uint8Array();

/** Damaged data costs what it describes, and never the profile. */
export function unlessDamaged<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

export const textOf = (bytes: Uint8Array): string => utf8.decode(bytes);

export const stringAt = (bytes: Uint8Array, offset: number): string => new Cursor(bytes, offset).string();

/** Reads little-endian data, and throws at its end. Numbers above 2^53 are rounded: no address in a file is so large. */
export class Cursor {
  constructor(
    readonly bytes: Uint8Array,
    public at = 0,
  ) {}

  u8(): number {
    if (!(this.at < this.bytes.length)) throw new RangeError('The data ends early');
    return this.bytes[this.at++];
  }

  u16(): number {
    return this.u8() | (this.u8() << 8);
  }

  u32(): number {
    const { bytes, at } = this;
    if (!((this.at += 4) <= bytes.length)) throw new RangeError('The data ends early');
    return (bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24)) >>> 0;
  }

  u64(): number {
    const low = this.u32();
    const high = this.u32();
    return high === 0 ? low : low + high * 2 ** 32;
  }

  /** Of 4 or 8 bytes. */
  word(size: number): number {
    return size === 4 ? this.u32() : this.u64();
  }

  uleb(): number {
    let byte = this.u8();
    let value = byte & 127;
    for (let scale = 128; byte > 127; scale *= 128) value += ((byte = this.u8()) & 127) * scale;
    return value;
  }

  sleb(): number {
    for (let value = 0, scale = 1; ; scale *= 128) {
      const byte = this.u8();
      value += (byte & 127) * scale;
      if (byte < 128) return byte & 64 ? value - scale * 128 : value;
    }
  }

  take(length: number): Uint8Array {
    return this.bytes.subarray(this.at, (this.at += length));
  }

  skipString(): void {
    const end = this.bytes.indexOf(0, this.at);
    if (end < 0) throw new RangeError('A string has no end');
    this.at = end + 1;
  }

  string(): string {
    const start = this.at;
    this.skipString();
    return textOf(this.bytes.subarray(start, this.at - 1));
  }

  /** DWARF's initial length, which also tells its 32-bit format from its 64-bit one. */
  extent(): { end: number; offsetSize: number } {
    const short = this.u32();
    const length = short === 0xffffffff ? this.u64() : short;
    return { end: Math.min(this.at + length, this.bytes.length), offsetSize: short === 0xffffffff ? 8 : 4 };
  }
}
