# ETH Zurich's memory lab: an L2 with MSHRs over FR-FCFS DRAM
# Source: ETH Zurich, Computer Architecture, Lab 4: Memory Hierarchy, section 2.
# Leaves out: that it runs MIPS code, and that a hit in L2 also needs a free MSHR.
rules: { writebacks: silent, fullLineWrite: fetch }
line: 32
caches:
  L1I: { size: 8 KiB, ways: 4, latency: 1 } # assumed
  L1D: { size: 64 KiB, ways: 8, latency: 1 } # assumed
  L2: { size: 256 KiB, ways: 16, latency: 15, missLatency: 5, fillLatency: 5, mshrs: 16 }
memory:
  dram:
    banks: 8
    interleave: 32 # The bank is address bits 7:5.
    rowSize: 8 KiB
    rows: 65536 # The row is bits 31:16.
    command: 4
    bank: 100
    data: 50
    burst: 32
    scheduler: fr-fcfs
    page: open
core: { model: in-order, stages: 5, predictor: static, returnStack: 0 } # assumed: predictor, returnStack
