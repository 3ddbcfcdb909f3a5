# A working set that outgrows L1
# 1 and 2 KiB fit. At 4 KiB each pass reloads every line.
# Give L1D 4 KiB and save.
trace: working-set.trace
line: 64
caches:
  L1D: { size: 2 KiB, ways: 2, latency: 2 }
  L2:  { size: 16 KiB, ways: 4, latency: 12 }
memory: { latency: 100 }
