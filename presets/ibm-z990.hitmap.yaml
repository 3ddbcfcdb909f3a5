# IBM z990: 2 cores with large write-through L1s and two levels of TLB
# Source: The IBM eServer z990 microprocessor, IBM Journal of Research and Development (2004).
# Leaves out: its three-wide issue, the other chips that share L2, and TLB2's table entries.
cores: 2
coherence: { protocol: mesi, by: directory, latency: 20 } # assumed
line: 256
caches:
  L1I: { size: 256 KiB, ways: 4, latency: 1 } # assumed: LRU, latency
  L1D: { size: 256 KiB, ways: 4, latency: 1, write: through, writeBuffer: 8 } # assumed: LRU, latency, writeBuffer
  L2: { size: 32 MiB, ways: 16, latency: 30, shared: true, inclusion: inclusive } # assumed: all but write-back
tlbs:
  ITLB: { entries: 512, ways: 4 }
  DTLB: { entries: 512, ways: 4 }
  TLB2: { entries: 4096, ways: 4, latency: 7 } # assumed: entries
pageWalk: { reads: 2 } # assumed
memory: { latency: 200 } # assumed
core: { model: in-order, stages: 6, clock: 1.2 GHz, btb: { entries: 8192, ways: 4 } } # assumed: stages, predictor
