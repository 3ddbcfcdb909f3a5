/** Whole configs to start from, offered by "New Config" and by completion in an empty file. */
export const STARTERS = [
  {
    label: 'Two levels',
    description: 'Split L1I and L1D over a unified L2',
    body: `line: 64
caches:
  L1I: { size: 32 KiB, ways: 8, latency: 4 }
  L1D: { size: 32 KiB, ways: 8, latency: 4 }
  L2:  { size: 256 KiB, ways: 8, latency: 10 }
memory: { latency: 100 }
`,
  },
  {
    label: 'One small cache',
    description: 'For a course exercise, with the counting rules of most course simulators',
    body: `rules: classroom
caches:
  L1:
    size: 1 KiB
    ways: 2
    line: 16
    replacement: lru
`,
  },
  {
    label: 'The CS:APP cache lab',
    description: 'Sets, ways and line for its s, E and b, counted as it counts',
    body: `rules: cachelab
caches:
  L1D:
    sets: 16 # 2 to the power s
    ways: 1 # E
    line: 16 # 2 to the power b
`,
  },
  {
    label: 'Four cores',
    description: 'Private L1 and L2 over a shared, inclusive L3, with MESI',
    body: `cores: 4
coherence: mesi
line: 64
caches:
  L1I: { size: 32 KiB, ways: 8, latency: 4 }
  L1D: { size: 32 KiB, ways: 8, latency: 4 }
  L2:  { size: 256 KiB, ways: 8, latency: 10 }
  L3:  { size: 8 MiB, ways: 16, latency: 38, shared: true, inclusion: inclusive }
memory: { latency: 100 }
`,
  },
];
