export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

/** Goes by the byte-order mark or, without one, by where the zero bytes of ASCII text fall. */
export function sniffEncoding(head: Uint8Array): Encoding {
  const [first, second, third, fourth] = head;
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  const isAscii = (byte: number) => byte >= 9 && byte < 127;
  if (isAscii(first) && second === 0 && isAscii(third) && fourth === 0) return 'utf-16le';
  if (first === 0 && isAscii(second) && third === 0 && isAscii(fourth)) return 'utf-16be';
  return 'utf-8';
}

export function decodeText(bytes: Uint8Array): string {
  return new TextDecoder(sniffEncoding(bytes)).decode(bytes);
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    joined.set(part, offset);
    offset += part.length;
  }
  return joined;
}

/** Turns consecutive chunks of text into UTF-8. */
export function transcoderFrom(encoding: Encoding): (chunk: Uint8Array) => Uint8Array {
  if (encoding === 'utf-8') return (chunk) => chunk;
  const [decoder, encoder] = [new TextDecoder(encoding), new TextEncoder()];
  return (chunk) => encoder.encode(decoder.decode(chunk, { stream: true }));
}
