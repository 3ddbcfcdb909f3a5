# MARSS-RISCV with its out-of-order core
# Source: the MARSS-RISCV documentation, 4.1a, section 5.4.
# Leaves out: its 3 issue and 4 commit ports, and that it serves one access at a time.
extends: marss-riscv
core: { model: out-of-order, width: 1, issueQueue: 16, reorderBuffer: 64, loadStoreQueue: 16, mispredict: 4 } # assumed: mispredict
