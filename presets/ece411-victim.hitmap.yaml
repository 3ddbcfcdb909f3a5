# The ECE 411 processor with a 4-line victim cache
# Source: a second UIUC ECE 411 design report.
# Leaves out: its tournament predictor.
extends: ece411 # assumed: everything else
caches:
  L1D: { victim: 4 }
