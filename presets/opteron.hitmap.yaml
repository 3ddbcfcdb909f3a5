# AMD Opteron (Istanbul): 6 cores with exclusive L2 and L3, and MOESI
# Source: Almheidat, Analysis of Cache Usability on Modern Real-Time Systems (2013), table 10.
# Its hit times are taken as each level's own cycles.
# Leaves out: prefetchers, TLBs, the probe filter and the out-of-order core.
cores: 6
coherence: { protocol: moesi, latency: 20 } # assumed: latency
line: 64
caches:
  L1I: { size: 64 KiB, ways: 2, latency: 3 }
  L1D: { size: 64 KiB, ways: 2, latency: 3 }
  L2: { size: 512 KiB, ways: 16, replacement: plru, latency: 12, inclusion: exclusive }
  L3: { size: 6 MiB, ways: 16, replacement: plru, latency: 38, shared: true, inclusion: semi-exclusive }
memory: { latency: 150 } # assumed
core: { clock: 2.6 GHz } # assumed
