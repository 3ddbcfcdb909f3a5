import { PolicyCode } from '../../../src/engine/codes/settings';
import { CacheSpec } from '../cache/spec';
import { BitPseudoLru } from './bit-plru';
import { HostedPolicy } from './hosted';
import { ShiftRegister } from './lfsr';
import { LeastFrequentlyUsed } from './lfu';
import { LockedWays } from './locked-ways';
import { MostRecentlyUsed, OldestFirst } from './ordered';
import { TreePseudoLru } from './plru';
import { CountingFifo, MoveOnHitFifo } from './pointer-fifo';
import { Policy } from './policy';
import { NotMostRecentlyUsed, RandomChoice } from './random';
import { RoundRobin } from './round-robin';
import { BimodalRrip, DynamicRrip, StaticRrip } from './rrip';

export function createPolicy(spec: CacheSpec, locks: LockedWays | null): Policy {
  switch (spec.policy) {
    case PolicyCode.Lru:
      return new OldestFirst(spec, locks, true);
    case PolicyCode.Plru:
      return new TreePseudoLru(spec, locks);
    case PolicyCode.BitPlru:
      return new BitPseudoLru(spec, locks);
    case PolicyCode.Mru:
      return new MostRecentlyUsed(spec, locks);
    case PolicyCode.Lfu:
      return new LeastFrequentlyUsed(spec, locks);
    case PolicyCode.Fifo:
      return new OldestFirst(spec, locks, false);
    case PolicyCode.MoveOnHitFifo:
      return new MoveOnHitFifo(spec, locks);
    case PolicyCode.SetOnHitFifo:
      return new CountingFifo(spec, locks, 1);
    case PolicyCode.CounterBasedFifo:
      return new CountingFifo(spec, locks, 3);
    case PolicyCode.Srrip:
      return new StaticRrip(spec, locks);
    case PolicyCode.Brrip:
      return new BimodalRrip(spec, locks);
    case PolicyCode.Drrip:
      return new DynamicRrip(spec, locks);
    case PolicyCode.Random:
      return new RandomChoice(spec, locks);
    case PolicyCode.Nmru:
      return new NotMostRecentlyUsed(spec, locks);
    case PolicyCode.RoundRobin:
      return new RoundRobin(spec, locks);
    case PolicyCode.Lfsr:
      return new ShiftRegister(spec, locks);
    default:
      return new HostedPolicy(spec, locks);
  }
}
