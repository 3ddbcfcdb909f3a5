# Inclusive against exclusive
# L2 never sees L1's hits, so it evicts the hot line from both.
# Make it exclusive: the two then hold 8 + 16 lines, and all fits.
trace: inclusion.trace
line: 64
caches:
  L1D: { size: 512 B, ways: full, latency: 2 }
  L2:
    size: 1 KiB
    ways: full
    latency: 12
    inclusion: inclusive
