// `--expect 'caches.L1D.misses<100'`
import { inputError } from '../base/problem';
import { closestWord } from '../base/suggest';
import { listOf, printable, quoted } from '../base/words';
import type { Report } from './report';

const COMPARISONS: Record<string, (value: number, bound: number) => boolean> = {
  '<': (value, bound) => value < bound,
  '<=': (value, bound) => value <= bound,
  '>': (value, bound) => value > bound,
  '>=': (value, bound) => value >= bound,
  '=': (value, bound) => value === bound,
  '==': (value, bound) => value === bound,
  '!=': (value, bound) => value !== bound,
};

const NUMBER = /^(\d+|\d{1,3}(,\d{3})+|\d+(_\d+)+)?(\.\d+)?(e[-+]?\d+)?$/i;

export interface Expectation {
  text: string;
  field: string;
  isPercent: boolean;
  holds(value: number): boolean;
}

export function readExpectation(text: string): Expectation {
  const [, field = '', comparison = '', digits = '', percent] =
    /^(.*?)(<=|>=|==|!=|<|>|=)([^<>=%]*)(%?)\s*$/.exec(text) ?? [];
  const bound = NUMBER.test(digits.trim()) ? parseFloat(digits.replace(/[,_]/g, '')) : NaN;
  if (!field.trim() || Number.isNaN(bound)) {
    const message = `--expect ${quoted(text)} is not a field of the report, a comparison and a number, as in 'caches.L1D.misses<100'`;
    throw inputError('usage', message);
  }
  if (percent && !/(Rate|accuracy|coverage)\s*$/.test(field))
    throw inputError('usage', `--expect ${quoted(text)}: only a rate, such as missRate, is a percentage`);
  // Dividing by 100 may not give the double nearest to the rate.
  const exactBound = percent ? Number((bound / 100).toPrecision(15)) : bound;
  return {
    text,
    field: field.trim(),
    isPercent: percent === '%',
    holds: (value) => COMPARISONS[comparison](value, exactBound),
  };
}

/** Says why it is not met, or nothing if it is. */
export function failureOf(expectation: Expectation, report: Report): string | undefined {
  const { text, field, isPercent } = expectation;
  const value = figureAt(report, field.replace(/\[(\d+)\]/g, '.$1'), 'the report', text);
  if (value !== null && expectation.holds(value)) return undefined;
  const found =
    value === null
      ? 'has no value, since nothing was counted'
      : `is ${isPercent ? `${Number((value * 100).toPrecision(12))}%` : value}`;
  return printable(`Expected ${text.trim()}, but it ${found}`);
}

function figureAt(node: unknown, path: string, owner: string, text: string): number | null {
  const refuse = (reason: string) => inputError('usage', `--expect ${quoted(text)}: ${reason}`);
  if (node === null && path !== '') throw refuse(`this run has no ${owner}`);
  if (node === null) return null;
  const keys = typeof node === 'object' ? Object.keys(node) : [];
  const some = listOf(keys.length > 12 ? [...keys.slice(0, 12), 'more'] : keys, 'and');
  if (path === '') {
    if (typeof node === 'number') return node;
    throw refuse(`${owner} is not a number${keys.length > 0 ? `; it has ${some}` : ''}`);
  }
  // The name of a cache or a region may itself have dots.
  const key = keys
    .filter((each) => path === each || path.startsWith(`${each}.`))
    .sort((a, b) => b.length - a.length)
    .at(0);
  if (key !== undefined) return figureAt((node as Record<string, unknown>)[key], path.slice(key.length + 1), key, text);
  const [wanted] = path.split('.');
  const suggestion = closestWord(wanted, keys);
  throw refuse(
    `${owner} has no ${quoted(wanted)}${suggestion ? `; did you mean "${suggestion}"?` : keys.length > 0 ? `, only ${some}` : ''}`,
  );
}
