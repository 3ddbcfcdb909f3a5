# Row order against column order
# A row uses every byte of a line; a column loses it first.
# Try size: 8 KiB, which holds a whole matrix.
trace: rows-and-columns.trace
caches:
  L1D:
    size: 1 KiB
    ways: 2
    line: 64
memory: { latency: 50 }
