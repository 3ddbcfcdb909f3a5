import type * as z from 'zod/mini';
import { InputError, type Problem } from '../../base/problem';
import { closestWord } from '../../base/suggest';
import { listOf, quoted } from '../../base/words';
import { type ConfigInput, configSchema } from '.';
import { keysOf, outlineAt, wordsOf } from './outline';
import { type ConfigNode, keyPlaceAt, nodeAt, type Path, placeAt, plainValueOf } from '../syntax/tree';

/** What other tools and textbooks call our keys. */
const SYNONYMS = new Map([
  ...['assoc', 'associativity'].map((word) => [word, 'ways'] as const),
  ...['block', 'blocksize', 'linesize', 'bsize'].map((word) => [word, 'line'] as const),
  ...['policy', 'repl', 'eviction'].map((word) => [word, 'replacement'] as const),
  ...['prefetcher', 'prefetching'].map((word) => [word, 'prefetch'] as const),
  ...['victimcache', 'victimbuffer'].map((word) => [word, 'victim'] as const),
  ...['sector', 'sectorsize', 'subblocksize', 'sbsize'].map((word) => [word, 'subblock'] as const),
  ...['pagesize'].map((word) => [word, 'page'] as const),
  ...['frequency', 'freq'].map((word) => [word, 'clock'] as const),
  ...['evictionbuffer', 'writebackbuffer'].map((word) => [word, 'writeBuffer'] as const),
  ...['type'].map((word) => [word, 'kind'] as const),
  ...['capacity'].map((word) => [word, 'size'] as const),
  ...['hittime', 'hitlatency', 'cycles'].map((word) => [word, 'latency'] as const),
]);

/** Checks a merged config against the schema. */
export function validate(root: ConfigNode): ConfigInput {
  const parsed = configSchema.safeParse(plainValueOf(root));
  if (parsed.success) return parsed.data;
  throw new InputError(parsed.error.issues.flatMap((issue) => problemsOf(issue, [], root)));
}

function problemsOf(issue: z.core.$ZodIssue, parent: Path, root: ConfigNode): Problem[] {
  const path = [...parent, ...issue.path.map(String)];
  if (issue.code === 'unrecognized_keys') return issue.keys.map((name) => unknownKey(name, path, root));
  if (issue.code === 'invalid_union' && typeof nodeAt(root, path)?.value === 'object') {
    const inside = issue.errors.flat().filter((inner) => inner.path.length > 0 || inner.code === 'unrecognized_keys');
    if (inside.length > 0) return inside.flatMap((inner) => problemsOf(inner, path, root));
  }
  return [badValue(path, root)];
}

function unknownKey(name: string, parent: Path, root: ConfigNode): Problem {
  const known = [...keysOf(outlineAt(parent) ?? {}).keys()];
  const synonym = SYNONYMS.get(name.toLowerCase().replace(/[-_ ]/g, ''));
  const suggestion = synonym && known.includes(synonym) ? synonym : closestWord(name, known);
  const place = keyPlaceAt(root, [...parent, name]);
  const advice = name.includes(':')
    ? 'Put a space after the colon'
    : suggestion
      ? `Did you mean ${suggestion}?`
      : /^L\d+[ID]?$/i.test(name) && parent[0] !== 'caches'
        ? place.span
          ? 'A cache goes under "caches:", indented'
          : `Did you mean caches.${name}?`
        : `The keys here are ${listOf(known, 'and')}`;
  const replacements = name.includes(':') ? [name.replace(':', ': ')] : suggestion ? [suggestion] : [];
  const message = `Unknown key ${quoted(name)}. ${advice}`;
  return { severity: 'error', code: 'unknown-key', message, replacements, ...place };
}

function badValue(path: Path, root: ConfigNode): Problem {
  const outline = outlineAt(path) ?? {};
  const value = nodeAt(root, path)?.value;
  const isItem = Array.isArray(nodeAt(root, path.slice(0, -1))?.value);
  const subject =
    nodeAt(root, path)?.writtenKey ?? (isItem ? `Each of ${path[path.length - 2]}` : (path.at(-1) ?? 'A config'));
  let message = `${subject} must be ${outline.expects ?? 'something else'}, ${describeFound(value)}`;
  const suggestion = typeof value === 'string' ? closestWord(value, [...wordsOf(outline).keys()]) : undefined;
  if (typeof value === 'string') {
    if (suggestion) message += `. Did you mean ${suggestion}?`;
    else if (outline.isPath && value)
      message += '. A backslash in double quotes starts an escape; use single quotes, or /';
    else if (/\s\/\//.test(value)) message += '. A comment starts with #';
    else if (/[“”‘’]/.test(value)) message += '. Remove the curly quotes';
    else if (/^\w+:\S/.test(value)) message += '. Put a space after the colon';
    else if (/^\d+$/.test(value) && Number.isSafeInteger(Number(value))) message += '. Write a number without quotes';
  }
  return {
    severity: 'error',
    code: 'bad-value',
    message,
    replacements: suggestion ? [suggestion] : [],
    ...placeAt(root, path),
  };
}

function describeFound(value: ConfigNode['value']): string {
  if (value === null || value === undefined) return 'but it has no value';
  if (typeof value === 'object') return value instanceof Map ? 'not a map' : 'not a list';
  return `not ${typeof value === 'string' ? quoted(value) : String(value)}`;
}
