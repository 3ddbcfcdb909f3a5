# Alpha 21264: out of order at 600 MHz, with 8 misses in flight
# Source: Kessler, The Alpha 21264 Microprocessor.
# It gives whole load-to-use times: 3 cycles, 12 from L2, and 160 ns, which is 96 cycles, from memory.
# Leaves out: its clusters and separate floating-point queue, line and way prediction, TLBs and the buses.
coherence: moesi
line: 64
caches:
  L1I:
    size: 64 KiB
    ways: 2
    latency: 1 # assumed
    prefetch: { kind: stream, buffers: 1, depth: 4 } # assumed: that its 4 lines wait in a buffer
  L1D: { size: 64 KiB, ways: 2, latency: 3, mshrs: 8, writeBuffer: 8 } # assumed: LRU
  L2: { size: 4 MiB, ways: 1, latency: 9, writeBuffer: 8 } # assumed: size, of 1 to 16 MB; its own copy of the victim file
memory: { latency: 84 }
core:
  model: out-of-order
  clock: 600 MHz
  width: 4
  issueQueue: 20
  reorderBuffer: 80
  loadStoreQueue: 32 # assumed: one queue, where it has 32 loads and 32 stores
  multiply: 7
  mispredict: 7
  predictor: { kind: tournament, entries: 4096, first: { kind: pag, entries: 1024, history: 10 }, second: { kind: gag, history: 12 } }
  btb: 2048 # assumed: in place of its line predictor
  returnStack: 32 # assumed
