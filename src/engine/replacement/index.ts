import { COMPILED_POLICIES } from './compiled';
import { opt } from './opt';
import type { PolicyDefinition } from './policy';

export const POLICIES: readonly PolicyDefinition[] = [...COMPILED_POLICIES, opt];

export function policyNamed(name: string): PolicyDefinition {
  const policy = POLICIES.find((candidate) => candidate.name === name);
  if (!policy) throw new Error(`There is no replacement policy called ${name}`);
  return policy;
}
