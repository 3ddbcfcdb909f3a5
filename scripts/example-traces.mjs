// The trace of each example, as a list of lines.

const hex = (address) => `0x${address.toString(16)}`;
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).flat();
const read = (address, size = 8) => `R ${hex(address)} ${size}`;
const region = (name, start, bytes) => `region ${name} ${hex(start)} ${hex(start + bytes)}`;

function conflict() {
  const [a, b, elements] = [0x10000, 0x20000, 256];
  return [
    '# for (i = 0; i < 256; i++) sum += a[i] * b[i];',
    region('a', a, 8 * elements),
    region('b', b, 8 * elements),
    ...times(elements, (i) => [read(a + 8 * i), read(b + 8 * i)]),
  ];
}

function rowsAndColumns() {
  const [byRows, byColumns, side] = [0x10000, 0x20000, 32];
  const element = (matrix, row, column) => read(matrix + 8 * (row * side + column));
  return [
    '# Sums two 32 x 32 matrices of doubles.',
    region('by-rows', byRows, 8 * side * side),
    region('by-columns', byColumns, 8 * side * side),
    'mark row order',
    ...times(side, (row) => times(side, (column) => element(byRows, row, column))),
    'mark column order',
    ...times(side, (column) => times(side, (row) => element(byColumns, row, column))),
  ];
}

function workingSet() {
  const passes = (kib) => times(4, () => times(kib * 64, (i) => read(0x10000 + 16 * i, 16)));
  return [
    '# Four passes over an array of each size.',
    ...[1, 2, 4].flatMap((kib) => [`mark ${kib} KiB`, ...passes(kib)]),
  ];
}

function falseSharing() {
  const [packed, padded, cores] = [0x10000, 0x20000, 4];
  const count = (start, stride) =>
    times(32, () => times(cores, (core) => `C${core} M ${hex(start + stride * core)} 8`));
  return [
    '# Each core adds to a counter of its own: tally[core]++',
    region('packed', packed, 8 * cores),
    region('padded', padded, 64 * cores),
    'mark 8 B apart',
    ...count(packed, 8),
    'mark 64 B apart',
    ...count(padded, 64),
  ];
}

function producerAndConsumer() {
  const [buffer, ready, items] = [0x10000, 0x20000, 32];
  const each = (core, operation) => times(items, (item) => `C${core} ${operation} ${hex(buffer + 8 * item)} 8`);
  const round = () => [...each(0, 'W'), `C0 W ${hex(ready)} 4`, `C1 R ${hex(ready)} 4`, ...each(1, 'R')];
  return [
    '# Core 0 fills a buffer and sets a flag; core 1 reads both.',
    region('buffer', buffer, 8 * items),
    region('ready', ready, 4),
    ...times(8, round),
  ];
}

function inclusion() {
  const [hot, table] = [0x10000, 0x20000];
  const step = (line) => [read(hot), read(table + 64 * line)];
  return [
    '# One hot line, between reads of a table.',
    region('hot', hot, 64),
    region('table', table, 64 * 20),
    ...times(12, () => times(20, step)),
  ];
}

function prefetch() {
  const [rows, items] = [0x10000, 128];
  return [
    '# Reads an array in order, and then one field of each 256 B record.',
    region('array', rows, 16 * items),
    region('records', 0x20000, 256 * items),
    'mark in order',
    ...times(items, (i) => `${read(rows + 16 * i, 16)} @0x401000`),
    'mark 256 B apart',
    ...times(items, (i) => `${read(0x20000 + 256 * i)} @0x401020`),
  ];
}

function replacement() {
  return [
    '# A loop over five lines, which is one more than the cache has.',
    ...times(40, () => times(5, (line) => read(0x10000 + 64 * line))),
  ];
}

function tlb() {
  const [pages, page] = [48, 4096];
  return [
    '# Reads one line in each of 48 pages, six times over. The lines fit in L1D; the pages do not fit in the TLB.',
    ...times(6, () => times(pages, (index) => read(0x200000 + (page + 64) * index))),
  ];
}

function latencyPlateaus() {
  const [mostNodes, laps] = [128, 5];
  const nameOf = (size) => (size < 2 ** 10 ? `${size}B` : size < 2 ** 20 ? `${size >> 10}KiB` : `${size >> 20}MiB`);
  function chase(size, index) {
    const start = 2 ** 27 * (index + 1);
    const nodes = Math.max(2, Math.min(mostNodes, size / 256), Math.min(32, size / 16));
    // This generator visits every node once, in an order that has no stride.
    let node = 0;
    const lap = () => times(nodes, () => read(start + (size / nodes) * (node = (45 * node + 27) % nodes), 4));
    const loads = times(laps * (mostNodes / nodes), lap);
    return [
      'invalidate',
      `mark ${nameOf(size)}`,
      ...loads.slice(0, mostNodes),
      region(nameOf(size), start, size),
      ...loads.slice(mostNodes),
    ];
  }
  return [
    '# Follows pointers spread evenly over each size. So few fill some sets just as a full list would fill them all.',
    '# The region of each size starts once its lines are warm.',
    ...[8, ...times(19, (power) => 256 << power)].flatMap(chase),
  ];
}

function dram() {
  const [a, b] = [0x100000, 0x200000];
  return [
    '# Adds up two arrays, a line of each in turn. They are in the same banks, and in different rows.',
    region('a', a, 64 * 96),
    region('b', b, 64 * 96),
    ...times(96, (line) => [read(a + 64 * line), read(b + 64 * line)]),
  ];
}

export const EXAMPLE_TRACES = {
  dram,
  'latency-plateaus': latencyPlateaus,
  prefetch,
  replacement,
  tlb,
  'false-sharing': falseSharing,
  inclusion,
  'producer-consumer': producerAndConsumer,
  conflict,
  'rows-and-columns': rowsAndColumns,
  'working-set': workingSet,
};
