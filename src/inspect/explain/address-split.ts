import { hex } from '../../base/address';
import { type CacheSpec, setOf } from '../../engine/machine';
import type { AddressSplit } from './explanation';

export function bitsOf({ sets, line }: CacheSpec, addressBits: number): AddressSplit['bits'] {
  const [set, offset] = [Math.log2(sets), Math.log2(line)];
  return Number.isInteger(set) ? { tag: Math.max(0, addressBits - set - offset), set, offset } : undefined;
}

export const blockOf = ({ line }: CacheSpec, address: bigint): string => hex(address / BigInt(line));

export const tagOf = ({ sets, line }: CacheSpec, address: bigint): string => hex(address / BigInt(line) / BigInt(sets));

export function splitOf(spec: CacheSpec, address: bigint, addressBits: number): AddressSplit {
  return {
    cache: spec.name,
    tag: tagOf(spec, address),
    set: setOf(spec, address),
    offset: Number(address % BigInt(spec.line)),
    block: blockOf(spec, address),
    bits: bitsOf(spec, addressBits),
  };
}
