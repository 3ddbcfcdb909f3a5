import { afterEach, expect, test, vi } from 'vitest';
import { CacheTrait } from '../../src/engine/codes/settings';
import { traitsOfMachine } from '../../src/engine/traits';
import { load, problemsOf, reads, reportOf } from '../support/run.mjs';

const config = { caches: { L1: { size: 128 } } };
afterEach(() => vi.restoreAllMocks());

function failInstancesWith(error) {
  vi.spyOn(WebAssembly, 'Instance').mockImplementation(function () {
    throw error;
  });
}

test('a fault in the WebAssembly is thrown, and not taken for its absence', async () => {
  failInstancesWith(new WebAssembly.LinkError('An import is missing'));
  await expect(reportOf(config, reads(0))).rejects.toThrow('An import is missing');
});

test('a process that is short of address space is told what to do', async () => {
  failInstancesWith(new RangeError('Out of memory'));
  const [{ message }] = await problemsOf(reportOf(config, reads(0)));
  expect(message).toContain('--disable-wasm-trap-handler');
});

test('the engine is compiled without the parts that a machine lacks', async () => {
  const traitsOf = async (L1) => traitsOfMachine((await load({ caches: { L1 } })).config.machine, false, false);
  const { First, HoldsData, HoldsInstructions, HasVictimCache, FetchesBeforeFullWrite, EvictsBeforeFetch } = CacheTrait;
  const ofRules = FetchesBeforeFullWrite | EvictsBeforeFetch;
  const plain = await traitsOf({ size: 128 });
  expect(plain & ~ofRules).toBe(First | HoldsData | HoldsInstructions);
  expect(await traitsOf({ size: 128, victim: 2 })).toBe(plain | HasVictimCache);
});
