# MARSS-RISCV: a 5-stage core at 1 GHz, with same-page memory
# Source: the MARSS-RISCV documentation, 4.1a, sections 4.1 and 5.4.
# Leaves out: the pipeline, its bimodal predictor, branch target buffer and return stack; a TLB for stores apart from that for loads.
line: 64
caches:
  L1I: { size: 32 KiB, ways: 8, latency: 1 }
  L1D: { size: 32 KiB, ways: 8, latency: 1 }
  L2: { size: 2 MiB, ways: 16, latency: 12 }
tlbs:
  ITLB: { entries: 32, ways: 1 }
  DTLB: { entries: 32, ways: 1 }
pageWalk: { latency: 150 } # assumed: the two reads of Sv32, which go straight to memory
memory: { latency: 75, samePage: { latency: 45 } }
core: { clock: 1 GHz }
