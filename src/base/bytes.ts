// Node.js has faster ways to do these than the language has.
declare const Buffer:
  | {
      compare(first: Uint8Array, second: Uint8Array): number;
      from(text: string, encoding: 'base64'): Uint8Array;
      from(buffer: ArrayBufferLike, offset: number, length: number): { fill(source: Uint8Array): unknown };
    }
  | undefined;

export const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView) =>
  new Uint8Array(buffer, byteOffset, byteLength);

export function areSameBytes(first: Uint8Array, second: Uint8Array): boolean {
  if (typeof Buffer !== 'undefined') return Buffer.compare(first, second) === 0;
  return first.length === second.length && first.every((byte, index) => byte === second[index]);
}

export function bytesOfBase64(base64: string): Uint8Array {
  if (typeof Buffer !== 'undefined') return Buffer.from(base64, 'base64');
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}

/** `set` copies to or from shared memory a word at a time, where `fill` is a plain memcpy. `source` may not be empty. */
export function copyBytes(source: Uint8Array, target: ArrayBufferLike, offset: number): void {
  if (typeof Buffer !== 'undefined') Buffer.from(target, offset, source.length).fill(source);
  else new Uint8Array(target, offset, source.length).set(source);
}
