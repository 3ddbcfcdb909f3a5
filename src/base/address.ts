// Hot code carries an address as two signed 32-bit halves; everything else uses a bigint.

export const highHalf = (address: bigint): number => Number(BigInt.asIntN(32, address >> 32n));

export const lowHalf = (address: bigint): number => Number(BigInt.asIntN(32, address));

export const joinHalves = (high: number, low: number): bigint => (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0);

export const hex = (address: bigint): string => `0x${address.toString(16)}`;

export function hexOfHalves(high: number, low: number): string {
  const lowDigits = (low >>> 0).toString(16);
  return high === 0 ? `0x${lowDigits}` : `0x${(high >>> 0).toString(16)}${lowDigits.padStart(8, '0')}`;
}

/** The high half after adding `bytes`, which may be negative, to an address. The ends of the address space wrap. */
export function highAfter(high: number, low: number, bytes: number): number {
  const sum = (low >>> 0) + bytes;
  return sum > 0xffffffff || sum < 0 ? (high + Math.floor(sum / 2 ** 32)) | 0 : high;
}

/** How far the second address is after the first. Exact within 2^53 bytes, and otherwise just far. */
export function distanceBetween(fromHigh: number, fromLow: number, toHigh: number, toLow: number): number {
  return ((toHigh - fromHigh) | 0) * 2 ** 32 + (toLow >>> 0) - (fromLow >>> 0);
}

/** Gives the first byte of each line that a range touches. */
export function forEachLine(
  high: number,
  low: number,
  size: number,
  lineSize: number,
  visit: (high: number, low: number) => void,
): void {
  const start = low & -lineSize;
  for (let offset = 0; offset < low - start + size; offset += lineSize)
    visit(highAfter(high, start, offset), (start + offset) | 0);
}

/** Reads hexadecimal digits, with or without `0x`. The result may be wider than 64 bits. */
export function parseHex(text: string): bigint | undefined {
  const digits = /^(?:0x)?([0-9a-f]+)$/i.exec(text)?.[1];
  return digits === undefined ? undefined : BigInt(`0x${digits}`);
}

export const ADDRESS_SPACE = 1n << 64n;

/** A named range of addresses; `end` is excluded. */
export interface Region {
  name: string;
  start: bigint;
  end: bigint;
}
