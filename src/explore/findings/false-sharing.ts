import { farAway } from '../../analysis/remap';
import { hex } from '../../base/address';
import { counted, listOf } from '../../base/words';
import { coherenceLineSize, isFirst } from '../../engine/topology';
import { type Diagnosis, shareOfMisses } from './diagnosis';
import { LEAST_MISSES } from './worth';

export const falseSharing: Diagnosis = async (subject) => {
  const { spec, counts, config } = subject;
  const { machine } = config;
  // Under Dragon it costs updates, and no misses.
  const isCostly = counts.sharing.false >= LEAST_MISSES || machine.coherence.protocol === 'dragon';
  if (!isCostly || !isFirst(machine, spec) || spec.holds === 'instructions' || coherenceLineSize(machine) === 0)
    return undefined;
  const { splitLines } = await subject.evidence();
  if (splitLines.length === 0) return undefined;

  const [worst] = splitLines;
  const cores = new Set(splitLines.flatMap((line) => line.cores));
  const regions = [...new Set(splitLines.flatMap(({ region }) => region ?? []))].slice(0, 3);
  const place =
    regions.length > 0
      ? ` in ${listOf(regions, 'and')}`
      : `${splitLines.length > 1 ? ', the worst' : ''} at ${hex(worst.address)}`;
  const cause = `${counted(cores.size, 'core')} use different bytes of ${splitLines.length === 1 ? 'one line' : counted(splitLines.length, 'line')}${place}`;
  const step = farAway(machine) + BigInt(splitLines.length * coherenceLineSize(machine));
  const moves = splitLines.flatMap(({ address, runs }) =>
    runs
      .filter(({ group }) => group > 0)
      .map(({ offset, length, group }) => ({
        start: address + BigInt(offset),
        length,
        to: address + BigInt(offset) + BigInt(group) * step,
      })),
  );
  return {
    kind: 'falseSharing',
    text:
      counts.sharing.false > 0
        ? `${shareOfMisses(counts.sharing.false, subject)} are false sharing: ${cause}.`
        : `False sharing causes updates: ${cause}.`,
    line: worst.firstLine,
    proposals: [{ text: "Giving each core's bytes a line of their own", group: 'separating', moves }],
  };
};
