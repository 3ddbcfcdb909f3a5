/** Two cores with 32 B private caches over a shared 64 B one: the machine of Almheidat (2013), section 5.3. */
export const xmlConfig = (hierarchy = 'inclusive') => `<?xml version="1.0" encoding="UTF-8"?>
<simulator address_width="16" block_size="4 B">
  <cores>
    <core id="c0" />
    <core id="c1" />
  </cores>
  <caches>
    <private_cache>
      <cache level="1" cache_size="32 B" cache_structure="SA" associativity="2" cache_hierarchy="none" />
    </private_cache>
    <shared_cache>
      <cache level="2" cache_size="64 B" cache_structure="SA" associativity="4" replacement_policy="LRU" cache_hierarchy="${hierarchy}" />
    </shared_cache>
  </caches>
</simulator>
`;

const ACCESSES = [
  [0, 0x1210],
  [1, 0x1213],
  [0, 0x2352],
  [1, 0x1213, 'Write'],
  [0, 0x1210],
  [0, 0x2213],
  [1, 0x2351],
  [0, 0x2522],
  [1, 0x3452],
  [1, 0x1210],
];

export const ACCESS_LIST = ACCESSES.map(
  ([core, address, operation = 'Read']) => `C${core} ${operation} [0x${address.toString(16)}]`,
);
