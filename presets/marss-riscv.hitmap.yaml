# MARSS-RISCV: a 5-stage core at 1 GHz, with same-page memory
# Source: the MARSS-RISCV documentation, 4.1a, section 5.4.
# Leaves out: the pipeline, its bimodal predictor, branch target buffer and return stack.
line: 64
caches:
  L1I: { size: 32 KiB, ways: 8, latency: 1 }
  L1D: { size: 32 KiB, ways: 8, latency: 1 }
  L2: { size: 2 MiB, ways: 16, latency: 12 }
tlbs:
  ITLB: { entries: 32 } # assumed: fully associative, LRU
  DTLB: { entries: 32 } # assumed: fully associative, LRU
pageWalk: { reads: 2 } # assumed: the two levels of Sv32, through the caches
memory: { latency: 75, samePage: { latency: 45 } }
core: { clock: 1 GHz }
