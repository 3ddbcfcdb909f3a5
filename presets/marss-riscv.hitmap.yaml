# MARSS-RISCV: a 5-stage core at 1 GHz, with same-page memory
# Source: the MARSS-RISCV documentation, 4.1a, sections 4.1 and 5.4.
# Leaves out: floating point, the pipelining of its multiplier, and a TLB for stores apart from that for loads.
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
core:
  model: in-order
  stages: 5
  clock: 1 GHz
  multiply: 2
  divide: 8
  mispredict: 3 # It resolves a branch in the memory stage.
  predictor: { kind: bimodal, entries: 256 }
  btb: { entries: 32, ways: 2 }
  returnStack: 4
