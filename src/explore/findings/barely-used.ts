import { formatBytes, formatDecimal } from '../../base/words';
import { isFirst } from '../../engine/topology';
import { keepingSize } from '../sweep/quick-sweeps';
import { type DiagnosedCache, type Diagnosis, setKey, turnsOver } from './diagnosis';
import { exactBytes } from './phrases';
import { nameOf, transposed } from './layouts';
import { isBarelyUsed, predictableMisses, prefetchers } from './stream';

/** Where a first-level cache's lines are barely used, and how they could be packed. */
export async function wasteIn(subject: DiagnosedCache) {
  const { own } = await subject.evidence();
  const { use, busiestArea } = own;
  if (!use || !busiestArea || !isBarelyUsed(own)) return undefined;
  const walk = own.walks.find(({ misses }) => 3 * misses > subject.counts.misses);
  const [range, unit] = walk ? [walk, Math.abs(walk.stride)] : [busiestArea, busiestArea.lineStep];
  const moves = transposed(range, unit, subject);
  // The lines between its steps are used too, on other passes.
  const isByColumns = unit > busiestArea.lineStep && range.name === busiestArea.name;
  const text = isByColumns
    ? `Storing ${nameOf(range)} transposed`
    : `Storing the ${exactBytes(range.largestAccess)} used of every ${exactBytes(unit)} of ${nameOf(range)} together`;
  return { own, use, range, unit, isByColumns, packing: moves ? [{ text, group: 'packing', moves }] : [] };
}

export const barelyUsed: Diagnosis = async (subject) => {
  const { spec, counts, config, tree } = subject;
  if (!isFirst(config.machine, spec) || !turnsOver(subject) || (await subject.isExplained())) return undefined;
  const waste = await wasteIn(subject);
  if (!waste) return undefined;

  const { own, use, range, unit, isByColumns, packing } = waste;
  const isStream = unit > spec.line && 2 * predictableMisses(own) >= counts.misses;
  const cause = isByColumns
    ? `It is walked in steps of ${exactBytes(unit)}, as a matrix is by columns; swapping the loops may help as transposing does.`
    : 'An array of structs does that.';
  const shorter = spec.line / 4;
  return {
    kind: 'lineUse',
    text:
      `${spec.name} uses ${formatDecimal(use.bytesUsed / use.loads)} B of each ${formatBytes(spec.line)} line that it loads, ` +
      `mostly in ${nameOf(range)}.${subject.isOfProgram ? '' : ` ${cause}`}`,
    line: range.firstLine,
    proposals: [
      ...packing,
      {
        text: `Giving ${spec.name} lines of ${formatBytes(shorter)}`,
        group: 'line',
        changes: [setKey(spec, 'line', shorter), ...keepingSize(tree, spec)],
      },
      ...(isStream ? prefetchers(spec) : []),
    ],
  };
};
