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
  return ['# Four passes over an array of each size.', ...[1, 2, 4].flatMap((kib) => [`mark ${kib} KiB`, ...passes(kib)])];
}

export const EXAMPLE_TRACES = {
  conflict,
  'rows-and-columns': rowsAndColumns,
  'working-set': workingSet,
};
