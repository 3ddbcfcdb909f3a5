# A conflict cured by a second way
# a[i] and b[i] share a set and evict each other.
# Change ways to 2 and save.
trace: conflict.trace
caches:
  L1D:
    size: 1 KiB
    ways: 1
    line: 32
memory: { latency: 50 }
