export const isElf = (head: Uint8Array): boolean =>
  [0x7f, 0x45, 0x4c, 0x46].every((byte, index) => head[index] === byte);
