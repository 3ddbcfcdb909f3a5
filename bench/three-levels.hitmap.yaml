rules: dinero
line: 64
caches:
  L1I: { size: 32 KiB, ways: 8 }
  L1D: { size: 32 KiB, ways: 8 }
  L2: { size: 256 KiB, ways: 8 }
  L3: { size: 8 MiB, ways: 16 }
