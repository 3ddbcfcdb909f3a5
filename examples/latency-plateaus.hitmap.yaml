# The latency of each level
# A pointer chase slows down each time it outgrows a cache: see the Timing tab.
# Change nehalem to another preset, such as opteron, and save.
trace: latency-plateaus.trace
extends: nehalem
core: { model: blocking } # Each load needs the one before.
