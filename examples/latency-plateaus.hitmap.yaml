# The latency of each level
# A pointer chase slows down each time it outgrows a cache.
# See the Timing tab, then change nehalem to opteron and save.
trace: latency-plateaus.trace
extends: nehalem
core: { model: blocking } # Each load needs the one before.
