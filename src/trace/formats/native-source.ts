// The native lines that a recorded program's trace starts with. Their words are in double quotes, as in JSON.
import { hex } from '../../base/address';
import { printableJson } from '../../base/words';
import type { Entry } from '../format';
import type { SourceLine } from '../records';
import { expected, readAddress, type Token } from '../tokens';

export const QUOTING_DIRECTIVE = /^\s*(source|warning)\s+"/i;

const WORD = /"(?:[^"\\]|\\.)*"|#|\/\/|\S+/g;

function unquoted(token: Token, what: string): string {
  try {
    if (token.text.startsWith('"')) return JSON.parse(token.text) as string;
  } catch {
    // Said below.
  }
  throw expected(`${what} in double quotes`, token);
}

export function readQuotingDirective(text: string): Entry {
  const all = Array.from(text.matchAll(WORD), (match): Token => ({ text: match[0], start: match.index }));
  const comment = all.findIndex((token) => token.text === '#' || token.text === '//');
  const words = comment < 0 ? all : all.slice(0, comment);
  const wordAt = (index: number) => words.at(index) ?? { text: '', start: text.trimEnd().length };
  if (words[0].text.toLowerCase() === 'warning') {
    if (words.length > 2) throw expected('the end of the line', words[2]);
    return { type: 'warning', text: unquoted(wordAt(1), 'a message') };
  }
  const file = unquoted(wordAt(1), 'a file');
  if (!/^[1-9]\d{0,8}$/.test(wordAt(2).text)) throw expected('a line number', wordAt(2));
  const [name, code] = [unquoted(wordAt(3), 'a function'), unquoted(wordAt(4), "the line's text")];
  const instructions = [wordAt(5), ...words.slice(6)].map((token) => readAddress(token));
  return { type: 'source', source: { file, line: Number(words[2].text), function: name, text: code, instructions } };
}

const inQuotes = (text: string) => printableJson(JSON.stringify(text));

export const warningLine = (text: string): string => `warning ${inQuotes(text)}\n`;

/** A line of very many instructions is declared in parts, to keep within the limit on a line's length. */
export function sourceLines({ file, line, function: name, text, instructions }: SourceLine): string {
  const start = `source ${inQuotes(file)} ${line} ${inQuotes(name)} ${inQuotes(text)}`;
  const parts = Array.from({ length: Math.ceil(instructions.length / 256) }, (_, part) =>
    instructions.slice(256 * part, 256 * (part + 1)),
  );
  return parts.map((part) => `${start} ${part.map(hex).join(' ')}\n`).join('');
}
