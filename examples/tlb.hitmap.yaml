# Hits in the cache, misses in the TLB
# The data fits in L1D, but every read needs a page walk.
# Change page to 2 MiB and save.
trace: tlb.trace
caches:
  L1D: { size: 32 KiB, ways: 8, latency: 4 }
tlbs:
  DTLB:
    entries: 32
    page: 4 KiB
pageWalk: { latency: 30 }
