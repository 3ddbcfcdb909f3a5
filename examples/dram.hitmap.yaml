# Two streams that fight over DRAM rows
# In order, each read closes the row that the next one needs.
# See the Timing tab, then change scheduler to fr-fcfs and save.
trace: dram.trace
core: { model: overlapped, window: 16, clock: 3 GHz }
caches:
  L1D: { size: 32 KiB, ways: 8, latency: 4, mshrs: 12 }
memory:
  clock: 1 GHz
  dram:
    banks: 4
    rowSize: 2 KiB
    interleave: 512
    command: 1
    bank: 14
    data: 4
    scheduler: fcfs
