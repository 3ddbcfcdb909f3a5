# ZIPcores' pipelined read-only cache, with LFSR replacement
# Source: the ZIPcores data sheet of CACHE_8WAY_SET.
# Leaves out: that its results leave in order, and that its register steps with the clock and not with each access.
caches:
  L1: { size: 128 KiB, ways: 8, line: 64, readOnly: true, replacement: lfsr, latency: 8, missLatency: 10 }
memory: { latency: 40 } # assumed
core: { model: overlapped, window: 64 } # assumed: window, as the depth of its FIFOs
