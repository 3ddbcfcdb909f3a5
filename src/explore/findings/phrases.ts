import { listOf } from '../../base/words';

export const MOST_NAMED = 4;

/** Exact, since it is to be typed into a program. */
export const exactBytes = (bytes: number): string =>
  bytes >= 8192 && bytes % 1024 === 0 ? `${bytes / 1024} KiB` : `${bytes} B`;

/** `a, b, c and 6 more`, with each name once. */
export function fewOf(names: Iterable<string>): string {
  const all = [...new Set(names)];
  const shown =
    all.length > MOST_NAMED ? [...all.slice(0, MOST_NAMED - 1), `${all.length - MOST_NAMED + 1} more`] : all;
  return listOf(shown, 'and');
}

export const percentOf = (count: number, all: number): string =>
  `${Math.min(count < all ? 99 : 100, Math.round((100 * count) / all))}%`;
