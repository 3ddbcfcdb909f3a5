# False sharing, and its padded cure
# Four counters in one line make it change hands on every add.
# A line apart, they never do. See the Sharing tab.
trace: false-sharing.trace
cores: 4
coherence: mesi
line: 64
caches:
  L1D: { size: 1 KiB, ways: 2, latency: 2 }
  L2:  { size: 16 KiB, ways: 4, shared: true, latency: 12 }
