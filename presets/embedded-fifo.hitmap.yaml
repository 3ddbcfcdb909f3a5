# A low-power embedded core: 32-way FIFO caches, with their energy
# Source: Cho and Al Moakar, Augmented FIFO Cache Replacement Policies for Low-Power Embedded Processors (2009).
# Leaves out: the in-order pipeline and its predictor.
line: 32
caches:
  L1I: { size: 8 KiB, ways: 32, replacement: fifo, latency: 1, energy: 0.199 nJ }
  L1D: { size: 8 KiB, ways: 32, replacement: fifo, latency: 1, energy: 0.199 nJ } # assumed: write-back; a write costs as a read
memory: { latency: 24, energy: 690.1 nJ } # assumed: a write costs as a read
core: { clock: 266 MHz }
