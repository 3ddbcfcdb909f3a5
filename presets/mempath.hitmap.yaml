# MemPath's worked example: two lines and three clocks
# Source: ShanghaiTech CS110, MemPath, section 5.
# Leaves out: nothing. "hitmap mempath" takes its arguments and prints its report.
rules: classroom
caches:
  L1: { sets: 1, ways: 2, line: 4, latency: 1, clock: 1 GHz }
memory: { latency: 10, writeLatency: 20, clock: 0.5 GHz }
core: { clock: 2 GHz }
