// Hot code carries an address as two signed 32-bit halves; everything else uses a bigint.

export const highHalf = (address: bigint): number => Number(BigInt.asIntN(32, address >> 32n));

export const lowHalf = (address: bigint): number => Number(BigInt.asIntN(32, address));

export const joinHalves = (high: number, low: number): bigint => (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0);

export const hex = (address: bigint): string => `0x${address.toString(16)}`;

export function hexOfHalves(high: number, low: number): string {
  const lowDigits = (low >>> 0).toString(16);
  return high === 0 ? `0x${lowDigits}` : `0x${(high >>> 0).toString(16)}${lowDigits.padStart(8, '0')}`;
}

/** The high half after adding `bytes` to an address. The top of the address space wraps to 0. */
export function highAfter(high: number, low: number, bytes: number): number {
  return (low >>> 0) + bytes > 0xffffffff ? (high + 1) | 0 : high;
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
