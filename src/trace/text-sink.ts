const DIGITS = new TextEncoder().encode('0123456789abcdef');

/** Builds UTF-8 without a string for each number. */
export class TextSink {
  private bytes = new Uint8Array(2 ** 19);
  private length = 0;

  /** Call it before each line of numbers and short words. */
  makeRoom(room = 256): void {
    if (this.length + room <= this.bytes.length) return;
    const grown = new Uint8Array(2 * (this.length + room));
    grown.set(this.bytes);
    this.bytes = grown;
  }

  ascii(text: string): void {
    for (let index = 0; index < text.length; index++) this.bytes[this.length++] = text.charCodeAt(index);
  }

  text(text: string): void {
    this.makeRoom(3 * text.length + 256);
    this.length += new TextEncoder().encodeInto(text, this.bytes.subarray(this.length)).written;
  }

  hex(high: number, low: number): void {
    if (high !== 0) this.digits(high, 35 - Math.clz32(high));
    this.digits(low, high !== 0 ? 32 : 35 - Math.clz32(low | 1));
  }

  /** Valid until more is written. */
  take(): Uint8Array {
    const written = this.bytes.subarray(0, this.length);
    this.length = 0;
    return written;
  }

  private digits(value: number, bits: number): void {
    const { bytes } = this;
    let at = this.length;
    for (let shift = (bits & ~3) - 4; shift >= 0; shift -= 4) bytes[at++] = DIGITS[(value >>> shift) & 15];
    this.length = at;
  }
}
