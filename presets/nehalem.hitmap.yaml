# Intel Core i7 (Nehalem): 4 cores over an inclusive L3
# Source: Almheidat, Analysis of Cache Usability on Modern Real-Time Systems (2013), table 10.
# Its hit times are taken as each level's own cycles. It gives 35 to 40 for L3.
# Leaves out: prefetchers, TLBs, the out-of-order core, MESIF's F state, and L3's own variant of PLRU.
cores: 4
coherence: { protocol: mesi, by: directory, latency: 20 } # assumed: latency
line: 64
caches:
  L1I: { size: 32 KiB, ways: 4, replacement: plru, latency: 4 }
  L1D: { size: 32 KiB, ways: 8, replacement: plru, latency: 4 }
  L2: { size: 256 KiB, ways: 8, replacement: plru, latency: 10 }
  L3: { size: 8 MiB, ways: 16, replacement: plru, latency: 38, shared: true, inclusion: inclusive }
memory: { latency: 150 } # assumed
core: { clock: 2.66 GHz } # assumed
