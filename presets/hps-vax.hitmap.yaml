# HPS VAX: a window of 8 over ideal memory
# Source: Wilson and others, On Tuning the Microarchitecture of an HPS Implementation of the VAX.
# There every access hits. Here misses are still counted, and cost nothing.
# Leaves out: the splitting of an instruction into nodes, the node cache and the function units.
caches:
  L1I: { size: 64 KiB, ways: 4, latency: 1 } # assumed: size, ways, 64 B lines
  L1D: { size: 64 KiB, ways: 4, latency: 2, writeBuffer: 64 } # assumed: size, ways, 64 B lines
memory: { latency: 0 }
core: { model: out-of-order, width: 1, reorderBuffer: 8, issueQueue: 8, loadStoreQueue: 8 } # assumed: all but the window of 8
