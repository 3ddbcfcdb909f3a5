# An in-order x86 with row buffers, and the critical word first
# Source: the design report of Choukse, Kelly and Punniyamurthy.
# A line takes 4 cycles from an open row and 8 from any other; a load has its word after 1 or 5.
# Leaves out: two of its eight stages, the TLB, and the quicker row set-up of a write.
line: 16
caches:
  L1I: { sets: 8, ways: 4, replacement: plru, latency: 1, mshrs: 1 } # assumed: the geometry of L1D, latency
  L1D: { sets: 8, ways: 4, replacement: plru, latency: 1, mshrs: 1, writeBuffer: 2 } # assumed: latency
memory:
  bus: { width: 4, criticalWordFirst: true }
  dram:
    banks: 16
    rowSize: 64 # assumed: that the bank's bits come just above these
    command: 0
    precharge: 0
    activate: 4
    access: 0
core:
  model: in-order
  stages: 6
  storeBuffer: 4
  clock: 14 ns
  predictor: { kind: gshare, history: 8 }
  mispredict: 6 # assumed
  btb: 64 # assumed: entries
  returnStack: 0
