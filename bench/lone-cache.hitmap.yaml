traceFormat: xdin
caches:
  L1D: { size: 32 KiB, ways: 8 }
