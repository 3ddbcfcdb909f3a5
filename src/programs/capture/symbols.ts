// What the toolchain's nm and addr2line say about a program.
import type { Region } from '../../base/address';

export interface Frame {
  function: string;
  file: string;
  line: number;
}

/** For each instruction: the innermost of its inlined calls first. */
export type Frames = Map<number, Frame[]>;

/** A region's name is one word, and has no comment in it. */
export const asRegionName = (name: string): string =>
  name
    .replace(/\(anonymous namespace\)::/g, '')
    .replace(/[\s#]+|\/\//g, '_')
    .slice(0, 120);

/** `rows@matrix.c:12`, or `heap@matrix.c:12` if no variable shows. */
export const blockName = (variable: string, { file, line }: Frame): string =>
  asRegionName(`${variable || 'heap'}@${file.slice(file.lastIndexOf('/') + 1)}:${line}`);

/** From `nm --print-size --demangle`, in the order of their addresses. */
export function globalsIn(output: string): Region[] {
  const symbols = [...output.matchAll(/^([0-9a-f]+) ([0-9a-f]+) [bdrgsvu] (.+)$/gim)].map(
    ([, address, size, name]) => ({
      // A static local is `name.3` under GCC, and a library's variable `name@VERSION`.
      name: asRegionName(name.replace(/\.\d+$|@.*$/, '')),
      start: BigInt(`0x${address}`),
      end: BigInt(`0x${address}`) + BigInt(`0x${size}`),
    }),
  );
  return symbols.filter(({ name, start, end }) => name !== '' && end > start).sort((a, b) => Number(a.start - b.start));
}

/** From `addr2line --addresses --functions --inlines --demangle`. */
export function framesIn(output: string): Frames {
  const frames: Frames = new Map();
  const lines = output.split(/\r?\n/);
  for (let at = 0, own: Frame[] = []; at + 1 < lines.length; at += 2) {
    if (/^0x[0-9a-f]+$/.test(lines[at])) frames.set(Number(lines[at++]), (own = []));
    const [, file = '??', line = '0'] = /^(.*):(\d+)( \(discriminator \d+\))?$/.exec(lines[at + 1]) ?? [];
    if (file !== '??' && line !== '0') own.push({ function: withoutSignature(lines[at]), file, line: Number(line) });
  }
  return frames;
}

/** `void run<int>(int, char) [clone .cold]` is `run`. */
export function withoutSignature(name: string): string {
  let bare = name.replace(/\(anonymous namespace\)::| \[clone [^\]]*\]|\.(constprop|isra|part|cold)\b.*$/g, '');
  // The brackets and blanks of an operator's name are its own.
  const operators: string[] = [];
  bare = bare.replace(/\boperator(\(\)|[^\w\s(]{1,3}| [\w[\]]+)/g, (operator) => `@${operators.push(operator) - 1}`);
  for (let before; before !== bare;) [before, bare] = [bare, bare.replace(/<[^<>]*>|\([^()]*\)( const)?/g, '')];
  return (bare.trim().split(' ').at(-1) ?? name)
    .replace(/@(\d+)/g, (_, index: string) => operators[Number(index)])
    .slice(0, 120);
}

export const isSystemFile = (file: string): boolean =>
  /^\/(usr\/(local\/)?(include|lib)|opt\/.*\/include\/c\+\+|nix\/store)/.test(file);

/** An inlined call of a system header counts as its caller's line. */
export const ownFrameOf = (frames: Frame[] = []): Frame | undefined => frames.find(({ file }) => !isSystemFile(file));
