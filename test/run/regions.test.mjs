import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RegionMap } from '../../src/base/region-map';

test('of thousands of overlapping regions, the last declared has each address', () => {
  const range = fc.tuple(fc.noBias(fc.nat(9000)), fc.constantFrom(1, 1, 1, 1, 1, 2, 2, 3, 5), fc.noBias(fc.nat(500)));
  fc.assert(
    fc.property(fc.array(range, { minLength: 3000, maxLength: 3000 }), (ranges) => {
      const [map, owners] = [new RegionMap(), Array(12_000).fill(undefined)];
      ranges.forEach(([start, length, chance], index) => {
        const end = start + (chance === 0 ? 2000 : length);
        map.add({ name: `r${index}`, start: BigInt(start), end: BigInt(end) });
        owners.fill(`r${index}`, start, end);
      });
      expect(owners.map((_, address) => map.nameOf(0, address))).toEqual(owners);
    }),
    { numRuns: 10 },
  );
});
