// A few of RV32IM's encodings, to write programs with. Registers are numbers.
const fields = (opcode, rd, funct3, rs1, rest) =>
  (opcode | (rd << 7) | (funct3 << 12) | (rs1 << 15) | (rest << 20)) >>> 0;
const bits = (value, high, low) => (value >> low) & (2 ** (high - low + 1) - 1);
const branch = (funct3) => (rs1, rs2, by) =>
  fields(
    0x63,
    (bits(by, 4, 1) << 1) | bits(by, 11, 11),
    funct3,
    rs1,
    rs2 | (bits(by, 10, 5) << 5) | (bits(by, 12, 12) << 11),
  );
const store =
  (funct3) =>
  (rs2, rs1, by = 0) =>
    fields(0x23, bits(by, 4, 0), funct3, rs1, rs2 | (bits(by, 11, 5) << 5));
const ofRegisters = (funct3, funct7) => (rd, rs1, rs2) => fields(0x33, rd, funct3, rs1, rs2 | (funct7 << 5));
const withImmediate =
  (opcode, funct3) =>
  (rd, rs1, value = 0) =>
    fields(opcode, rd, funct3, rs1, value);

export const [addi, andi, lw, lb, jalr] = [
  [0x13, 0],
  [0x13, 7],
  [3, 2],
  [3, 0],
  [0x67, 0],
].map((codes) => withImmediate(...codes));
export const [add, mul, div] = [
  [0, 0],
  [0, 1],
  [4, 1],
].map((codes) => ofRegisters(...codes));
export const [beq, bne] = [0, 1].map(branch);
export const [sb, sw] = [0, 2].map(store);
export const lui = (rd, upper) => (0x37 | (rd << 7) | (upper << 12)) >>> 0;
export const jal = (rd, by) =>
  (0x6f |
    (rd << 7) |
    (bits(by, 19, 12) << 12) |
    (bits(by, 11, 11) << 20) |
    (bits(by, 10, 1) << 21) |
    (bits(by, 20, 20) << 31)) >>>
  0;
export const ecall = 0x73;
export const nop = addi(0, 0, 0);

export const DATA = 0x10000000;
/** Points a register at the data. */
export const base = (rd) => lui(rd, DATA >>> 12);

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).flat();

/** Runs `body` `count` times, counting down in x31. */
export const loop = (count, body) => [
  addi(31, 0, count),
  ...body,
  addi(31, 31, -1),
  bne(31, 0, -4 * (body.length + 1)),
];

/** The first word of the text is on line 3. */
export function image(text, data = times(64, () => 0)) {
  const record = (name, start, words) => [
    `${name} ${start} ${words.length}`,
    ...words.map((word) => `0x${word.toString(16).padStart(8, '0')}`),
  ];
  return ['entry 0x1000', ...record('text', '0x1000', text), ...record('data', DATA, data)];
}

/** Section 5 of MemPath. */
export const WORKED_EXAMPLE = image([0x100000b7, 0x0000a103, 0x0020a223, 0x00000193, 0x00000073], [0x11223344, 0]).join(
  '\n',
);
