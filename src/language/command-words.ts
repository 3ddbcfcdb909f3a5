// Arguments and environments as people type them. No shell reads these, so nothing is expanded.
import { inputError } from '../base/problem';
import { quoted } from '../base/words';

const WORD = /(?:[^\s'"\\]|\\.|'[^']*'|"(?:[^"\\]|\\.)*")+|\S/gs;
const QUOTING = /\\(.)|'([^']*)'|"((?:[^"\\]|\\.)*)"/gs;

/** Splits at blanks, and takes quotes and backslashes as a shell does. */
export function splitWords(text: string): string[] {
  return (text.match(WORD) ?? []).map((word) => {
    if (/^['"\\]$/.test(word))
      throw inputError('usage', word === '\\' ? 'A backslash ends the text' : `A ${word} is not closed`);
    return word.replace(
      QUOTING,
      (_, escaped?: string, single?: string, double?: string) =>
        escaped ?? single ?? double?.replace(/\\(["\\$`])/g, '$1') ?? '',
    );
  });
}

export const joinWords = (words: string[]): string =>
  words.map((word) => (/^[^\s'"\\]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`)).join(' ');

/** Takes `< file` out of a program's arguments. */
export function withoutRedirection(words: string[]): { args: string[]; input?: string } {
  const unfit = words.find((word) => /^([12&]?>>?|2>&1|\|)$/.test(word));
  if (unfit) throw inputError('usage', `${quoted(unfit)} needs a shell. Hitmap shows the output itself`);
  // `<a>` is more likely an argument than a file.
  const at = words.findIndex((word) => /^<[^<>]*$/.test(word));
  if (at < 0) return { args: words };
  const isApart = words[at] === '<';
  const input = isApart ? words.at(at + 1) : words[at].slice(1).trim();
  if (!input) throw inputError('usage', 'No file follows "<"');
  return { args: [...words.slice(0, at), ...words.slice(at + (isApart ? 2 : 1))], input };
}

/** From words such as `NAME=value`. */
export function environmentOf(assignments: string[]): Record<string, string> {
  return Object.fromEntries(
    assignments.map((word) => {
      const at = word.indexOf('=');
      if (at < 1) throw inputError('usage', `${quoted(word)} is not NAME=VALUE`);
      return [word.slice(0, at), word.slice(at + 1)];
    }),
  );
}

/** Lines that assign nothing, such as comments, are passed over. */
export function readEnvFile(text: string): Record<string, string> {
  const assignments = text.matchAll(/^[ \t]*(?:export[ \t]+)?([\w.-]+)[ \t]*=[ \t]*(["']?)(.*?)\2[ \t]*\r?$/gm);
  return Object.fromEntries(Array.from(assignments, ([, name, , value]) => [name, value]));
}
