# A RISC-V program in a pipeline
# A branch alternates, which bimodal cannot learn.
# See the Timing tab, then change bimodal to gshare and save.
trace: pipeline.mempath
core: { model: in-order, predictor: bimodal }
line: 32
caches:
  L1I: { size: 1 KiB, ways: 2 }
  L1D: { size: 1 KiB, ways: 2 }
memory: { latency: 20 }
