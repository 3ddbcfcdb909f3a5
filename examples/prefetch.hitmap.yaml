# A prefetcher that guesses wrong
# Next-line prefetching suits the first loop and wastes the second.
# Change kind to stride and save.
trace: prefetch.trace
caches:
  L1D:
    size: 2 KiB
    ways: 4
    prefetch: { kind: next-line }
memory: { latency: 50 }
