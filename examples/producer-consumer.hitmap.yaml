# A producer and a consumer
# The reader needs the bytes that were written: true sharing.
# Try moesi, which saves the write-backs, and dragon.
trace: producer-consumer.trace
cores: 2
coherence: mesi
line: 64
caches:
  L1D: { size: 1 KiB, ways: 2, latency: 2 }
  L2:  { size: 16 KiB, ways: 4, shared: true, latency: 12 }
