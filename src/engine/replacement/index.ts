import { fifo } from './fifo';
import { lru } from './lru';
import { plru } from './plru';
import type { PolicyDefinition } from './policy';
import { random } from './random';

export const POLICIES: readonly PolicyDefinition[] = [lru, plru, fifo, random];

export function policyNamed(name: string): PolicyDefinition {
  const policy = POLICIES.find((candidate) => candidate.name === name);
  if (!policy) throw new Error(`There is no replacement policy called ${name}`);
  return policy;
}
