import type { Comparison, Difference } from '../../report/comparison';
import type { OutcomeList } from './outcome-list';

/** Of each kind of difference. */
const MOST_LISTED = 100;

/** Pairs the records of two runs by their order. */
export function compareOutcomes(first: OutcomeList, second: OutcomeList, names: [string, string]): Comparison {
  const byCodes = new Map<number, Difference | null>();
  const byLabels = new Map<string, Difference>();
  function differenceOf(code: number, otherCode: number): Difference | null {
    const [from, to] = [first.outcomes.get(code), second.outcomes.get(otherCode)];
    if (!from || !to || from.label === to.label) return null;
    const key = JSON.stringify([from.label, to.label]);
    const difference = byLabels.get(key) ?? { from, to, records: 0, lines: [] };
    byLabels.set(key, difference);
    return difference;
  }

  let [paired, piece, place] = [0, 0, 0];
  for (const { codes, lines } of first.pieces) {
    for (let index = 0; index < codes.length && piece < second.pieces.length; index++, paired++) {
      const other = second.pieces[piece];
      const key = (codes[index] << 12) | other.codes[place];
      let difference = byCodes.get(key);
      if (difference === undefined) byCodes.set(key, (difference = differenceOf(codes[index], other.codes[place])));
      if (difference && difference.records++ < MOST_LISTED) difference.lines.push([lines[index], other.lines[place]]);
      if (++place === other.codes.length) [piece, place] = [piece + 1, 0];
    }
  }
  const differences = [...byLabels.values()].sort((a, b) => b.records - a.records);
  return { names, reports: [first.report, second.report], paired, differences };
}
