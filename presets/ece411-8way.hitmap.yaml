# The ECE 411 processor with an 8-way L2
# Source: a fourth UIUC ECE 411 design report.
# Leaves out: the time of its multiplier, and the early end of an easy divide.
extends: ece411 # assumed: everything else
caches:
  L2: { ways: 8 }
