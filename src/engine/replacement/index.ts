import { bitPlru } from './bit-plru';
import { brrip } from './brrip';
import { cbFifo } from './cb-fifo';
import { drrip } from './drrip';
import { fifo } from './fifo';
import { lfsr } from './lfsr';
import { lfu } from './lfu';
import { lru } from './lru';
import { mhFifo } from './mh-fifo';
import { mru } from './mru';
import { nmru } from './nmru';
import { opt } from './opt';
import { plru } from './plru';
import type { PolicyDefinition } from './policy';
import { random } from './random';
import { roundRobin } from './round-robin';
import { shFifo } from './sh-fifo';
import { srrip } from './srrip';

export const POLICIES: readonly PolicyDefinition[] = [
  lru,
  plru,
  bitPlru,
  mru,
  lfu,
  fifo,
  mhFifo,
  shFifo,
  cbFifo,
  srrip,
  brrip,
  drrip,
  random,
  nmru,
  roundRobin,
  lfsr,
  opt,
];

export function policyNamed(name: string): PolicyDefinition {
  const policy = POLICIES.find((candidate) => candidate.name === name);
  if (!policy) throw new Error(`There is no replacement policy called ${name}`);
  return policy;
}
