# A typical desktop processor, and no one model: what programs are profiled on at first
# Source: none. These are round figures for an x86 core of the 2010s.
# Leaves out: prefetchers, TLBs and overlapping misses, so that each miss shows at its full cost.
line: 64
caches:
  L1I: { size: 32 KiB, ways: 8, latency: 1 } # assumed
  L1D: { size: 32 KiB, ways: 8, latency: 4 } # assumed
  L2: { size: 256 KiB, ways: 8, latency: 10 } # assumed
  L3: { size: 8 MiB, ways: 16, latency: 30, shared: true } # assumed
coherence: { protocol: mesi, latency: 40 } # assumed
memory: { latency: 160 } # assumed
