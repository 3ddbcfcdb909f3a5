# The ECE 411 processor with a 4-line victim cache and a tournament predictor
# Source: a second UIUC ECE 411 design report.
# Leaves out: the instructions that it fetches and then flushes.
extends: ece411 # assumed: everything else
caches:
  L1D: { victim: 4 }
core:
  mispredict: 3 # It resolves a branch in the memory stage.
  btb: { entries: 512, ways: 512 } # assumed: LRU
  predictor:
    kind: tournament
    entries: 1 # assumed: that its one chooser serves all branches
    first: { kind: bimodal, entries: 512 }
    second: { kind: gshare, history: 9 }
