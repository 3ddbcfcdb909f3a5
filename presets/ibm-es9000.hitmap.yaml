# IBM ES/9000: 6 processors with write-through L1s over a shared L2
# Source: Liptay, Design of the IBM Enterprise System/9000 high-end processor, IBM Journal of Research and Development (1992).
# Leaves out: its execution elements, the vector unit, the two sides of L2, and the merging of stores.
cores: 6
coherence: { protocol: mesi, by: directory, latency: 10 } # assumed
caches:
  L1I: { size: 128 KiB, ways: 4, line: 128, latency: 1 } # assumed: latency
  L1D: { size: 128 KiB, ways: 4, line: 128, latency: 1, write: through, writeBuffer: 16 } # assumed: latency
  L2:
    size: 4 MiB
    ways: 4
    line: 256
    replacement: plru # assumed: that its 3-bit variant of LRU is the tree
    shared: true
    inclusion: inclusive # assumed
    latency: 8 # assumed
    bus: { width: 16, criticalWordFirst: true } # assumed: criticalWordFirst
tlbs:
  DTLB: { entries: 512, ways: 2 }
  ITLB: { entries: 32, ways: 1 }
  ITLB2: { entries: 256, ways: 4, latency: 2 }
pageWalk: { reads: 2 } # assumed
memory: { latency: 40, bus: 16 } # assumed: latency
core:
  model: out-of-order
  clock: 9 ns # assumed
  width: 2
  reorderBuffer: 32 # assumed
  loadStoreQueue: 8 # assumed
  btb: { entries: 4096, ways: 2 }
  returnStack: 0
