/** The two digits of each byte, the first in the upper half. */
const PAIRS = Uint16Array.from({ length: 256 }, (_, byte) => {
  const digits = byte.toString(16).padStart(2, '0');
  return (digits.charCodeAt(0) << 8) | digits.charCodeAt(1);
});

const [ADDRESS_START, INSTRUCTION_START] = [' 0x ', ' @0x'].map((text) =>
  new DataView(new TextEncoder().encode(text).buffer).getUint32(0),
);

/** Builds UTF-8 without a string for each number. */
export class TextSink {
  private bytes = new Uint8Array(2 ** 19);
  private view = new DataView(this.bytes.buffer);
  private length = 0;

  /** Call it before each line of numbers and short words. */
  makeRoom(room = 256): void {
    if (this.length + room <= this.bytes.length) return;
    const grown = new Uint8Array(2 * (this.length + room));
    grown.set(this.bytes);
    this.bytes = grown;
    this.view = new DataView(grown.buffer);
  }

  ascii(text: string): void {
    const { bytes, length } = this;
    for (let index = 0; index < text.length; index++) bytes[length + index] = text.charCodeAt(index);
    this.length += text.length;
  }

  text(text: string): void {
    this.makeRoom(3 * text.length + 256);
    this.length += new TextEncoder().encodeInto(text, this.bytes.subarray(this.length)).written;
  }

  byte(byte: number): void {
    this.bytes[this.length++] = byte;
  }

  /** After a blank and perhaps an `@`, and with its `0x`. */
  address(high: number, low: number, isInstruction: boolean): void {
    this.view.setUint32(this.length, isInstruction ? INSTRUCTION_START : ADDRESS_START);
    this.length += isInstruction ? 4 : 3;
    if (high !== 0) this.digits(high, 35 - Math.clz32(high));
    this.digits(low, high !== 0 ? 32 : 35 - Math.clz32(low | 1));
  }

  /** Valid until more is written. */
  take(): Uint8Array {
    const written = this.bytes.subarray(0, this.length);
    this.length = 0;
    return written;
  }

  /** Writes eight digits, and keeps those that `bits` fill. */
  private digits(value: number, bits: number): void {
    const first = value << (32 - (bits & ~3));
    this.view.setInt32(this.length, (PAIRS[first >>> 24] << 16) | PAIRS[(first >>> 16) & 255]);
    this.view.setInt32(this.length + 4, (PAIRS[(first >>> 8) & 255] << 16) | PAIRS[first & 255]);
    this.length += bits >> 2;
  }
}
