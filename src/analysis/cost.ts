import { sum } from '../base/words';
import { protocolNamed } from '../engine/coherence/protocols';
import type { CacheSpec, Machine } from '../engine/machine';
import { prefetcherNamed } from '../engine/prefetch';
import { policyNamed } from '../engine/replacement';
import { bitsToName, matrixBits, stackBits } from '../engine/replacement/cost';
import { coherentCaches } from '../engine/topology';
import type { Cost } from './storage';

export function costOf(spec: CacheSpec, machine: Machine): Cost {
  const { sets, ways, victim, prefetch } = spec;
  const numberBits = Math.max(0, machine.addressBits - Math.log2(spec.line));
  const tagBits = Math.max(0, numberBits - Math.floor(Math.log2(sets)));
  const policyBits = policyNamed(spec.replacement).stateBits?.(sets, ways);
  const parts = {
    // A TLB's data is the number of a page frame.
    data: (sets * ways + victim) * (machine.tlbs.includes(spec) ? numberBits : 8 * spec.line),
    tag: sets * ways * tagBits + victim * numberBits,
    state: (sets * ways + victim) * stateBitsOfLine(spec, machine),
    replacement: policyBits === undefined ? null : policyBits + bitsToName(victim) * victim,
    prefetch: (prefetch && prefetcherNamed(prefetch.kind).bits?.(prefetch, spec, machine.addressBits)) ?? 0,
  };
  const total = sum(Object.values(parts).map((bits) => bits ?? 0));
  return { ...parts, total, lru: { stack: stackBits(sets, ways), matrix: matrixBits(sets, ways) } };
}

function stateBitsOfLine(spec: CacheSpec, machine: Machine): number {
  const subblocks = spec.line / spec.subblock;
  const isWritten = spec.write === 'back' && spec.holds !== 'instructions' && !machine.tlbs.includes(spec);
  const validAndDirty = subblocks * (isWritten ? 2 : 1);
  const lock = spec.lock.length > 0 ? 1 : 0;
  const coherent = coherentCaches(machine);
  const followsProtocol = coherent.includes(spec) && coherent.every(({ sharedBy }) => sharedBy >= spec.sharedBy);
  if (!followsProtocol || spec.holds === 'instructions') return validAndDirty + lock;
  // A line's protocol state says whether it is valid and dirty too.
  const states = new Set(
    protocolNamed(machine.coherence.protocol).core.flatMap((rule) => [rule.in, rule.to, rule.ifShared?.to ?? rule.to]),
  );
  return bitsToName(states.size) + (subblocks > 1 ? validAndDirty : 0) + lock;
}
