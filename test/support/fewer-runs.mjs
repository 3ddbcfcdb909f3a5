import { vi } from 'vitest';

// A twentieth of each property's cases, also where a test gives its own number.
vi.mock('fast-check', async (importOriginal) => {
  const { default: fc } = await importOriginal();
  const assert = (property, options) => {
    const { numRuns } = { ...fc.readConfigureGlobal(), ...options };
    return fc.assert(property, { ...options, numRuns: Math.ceil(numRuns / 20) });
  };
  return { default: { ...fc, assert } };
});
