# MARSS-RISCV with its out-of-order core
# Source: the MARSS-RISCV documentation, 4.1a, section 5.4.
# Leaves out: the issue queue of 16 and the reorder buffer of 64.
extends: marss-riscv
core: { model: overlapped, window: 16 } # assumed: window, as the load and store queue's length
