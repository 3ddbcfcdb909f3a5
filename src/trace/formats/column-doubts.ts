import type { Doubt } from '../format';
import { fitsSignature, type Token, Tokens } from '../tokens';

export const OVERRIDE = 'with traceFormat in the config, or with --format';

export const looksLikeSize = ({ text }: Token): boolean => /^(1|2|4|8|16|32|64)$/.test(text);

function lastOfThreeWords(line: string): Token {
  const words = new Tokens(line).all();
  return words.length === 3 ? words[2] : { text: '', start: 0 };
}

/** For a format that gives the third column no weight, where that column is all sizes. */
export function doubtAboutSizes(lines: string[], signature: RegExp, reading: string, name: string): Doubt | undefined {
  const thirds = lines.filter((line) => fitsSignature(signature, line)).map(lastOfThreeWords);
  // Cycles that happen to be 1, 2 and 4 rise, and sizes seldom do.
  const rises =
    thirds.length > 1 && thirds.every(({ text }, at) => at === 0 || Number(text) > Number(thirds[at - 1].text));
  if (thirds.length === 0 || rises || !thirds.every(looksLikeSize)) return undefined;
  const message =
    `This column looks like a size, but the trace is read as ${reading}. ` +
    `To give sizes, write native records such as "R 0x1f40 8"; to keep this reading, choose ${name} ${OVERRIDE}`;
  return { index: lines.findIndex((line) => fitsSignature(signature, line)), token: thirds[0], message };
}
