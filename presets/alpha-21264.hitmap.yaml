# Alpha 21264: out of order at 600 MHz, with 8 misses in flight
# Source: Kessler, The Alpha 21264 Microprocessor.
# It gives whole load-to-use times: 3 cycles, 12 from L2, and 160 ns, which is 96 cycles, from memory.
# Leaves out: the pipeline and its tournament predictor, line and way prediction, TLBs and the buses.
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
core: { model: overlapped, window: 32, clock: 600 MHz } # assumed: window, as the load queue's length
