# A loop that defeats LRU
# LRU always evicts the line that is wanted next.
# Change replacement to random, then to opt, and save.
trace: replacement.trace
caches:
  L1D:
    sets: 1
    ways: 4
    replacement: lru
memory: { latency: 50 }
