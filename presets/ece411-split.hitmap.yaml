# The ECE 411 processor with a split L2 that prefetches instructions
# Source: a third UIUC ECE 411 design report.
# Leaves out: the time of its multiplier.
extends: ece411 # assumed: everything else
caches:
  L2: null
  L2I: { sets: 8, ways: 4, replacement: plru, latency: 2, prefetch: { kind: stream, depth: 1 } } # assumed: latency
  L2D: { sets: 8, ways: 4, replacement: plru, latency: 2, writeBuffer: 1 } # assumed: latency
memory: { arbiter: instructions }
core: { predictor: static }
