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

const utf8 = new TextDecoder();

/** Text that is not valid UTF-8 was most likely saved in the Western code page of Windows. */
export function decodeUtf8OrLegacy(bytes: Uint8Array): string {
  const text = utf8.decode(bytes);
  const isLegacy = text.includes('\ufffd') && !/[^\0-\x7f\ufffd]/.test(text);
  return isLegacy ? new TextDecoder('windows-1252').decode(bytes) : text;
}

export function decodeText(bytes: Uint8Array): string {
  const encoding = sniffEncoding(bytes);
  return encoding === 'utf-8' ? decodeUtf8OrLegacy(bytes) : new TextDecoder(encoding).decode(bytes);
}

/** It would pass for UTF-16, or for a binary file. */
export function isUtf32([first, second, third, fourth]: Uint8Array): boolean {
  const word = (first << 24) | (second << 16) | (third << 8) | fourth;
  return word === 0xfeff || word === (0xfffe0000 | 0);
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
