# Amdahl 470V/6: one 16 KiB cache and a 32.5 ns cycle
# Source: Amdahl 470V/6 Machine Reference Manual.
# Leaves out: the pipeline, the channels' share of the cache, and the segment table origin stack.
caches:
  L1:
    size: 16 KiB
    ways: 2
    line: 32
    latency: 2
    prefetch: { kind: next-line, trigger: tagged } # assumed: which line, and when
tlbs:
  TLB: { entries: 256, ways: 2 } # assumed: 4 KiB pages
pageWalk: { reads: 2 }
memory: { latency: 20, banks: 4 } # assumed: latency
core: { clock: 32.5 ns }
