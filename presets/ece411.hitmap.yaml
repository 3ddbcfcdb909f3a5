# An ECE 411 course processor: tiny caches, an arbiter and an eviction buffer
# Source: a UIUC ECE 411 design report on a 5-stage RISC-V processor.
# Leaves out: the instructions that it fetches and then flushes.
line: 32
caches:
  L1I: { sets: 8, ways: 4, replacement: plru, latency: 1 } # assumed: latency
  L1D: { sets: 8, ways: 4, replacement: plru, latency: 1 } # assumed: latency
  L2: { sets: 8, ways: 2, replacement: plru, latency: 2, arbiter: instructions, writeBuffer: 1 } # assumed: latency
memory: { latency: 25 } # assumed
core:
  model: in-order
  stages: 5
  mispredict: 2
  multiply: 1 # It is combinational.
  divide: 32 # assumed
  predictor: { kind: gas, history: 3, tables: 32 }
  returnStack: 0
