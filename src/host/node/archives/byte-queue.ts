import { joinBytes } from '../../../base/encoding';

/** Lets a reader take a stream's bytes in the amounts that it needs. */
export class ByteQueue {
  private waiting: Uint8Array = new Uint8Array();

  constructor(private readonly pieces: AsyncIterator<Uint8Array>) {}

  /** Fewer than `length` only at the end of the stream. */
  async peek(length: number): Promise<Uint8Array> {
    while (this.waiting.length < length) {
      const next = await this.pieces.next();
      if (next.done) break;
      this.waiting = joinBytes([this.waiting, next.value]);
    }
    return this.waiting.subarray(0, length);
  }

  async take(length: number): Promise<Uint8Array> {
    const taken = await this.peek(length);
    this.waiting = this.waiting.subarray(taken.length);
    return taken;
  }

  async isAtEnd(): Promise<boolean> {
    return (await this.peek(1)).length === 0;
  }
}
