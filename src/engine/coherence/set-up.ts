import type { Clock } from '../events/clock';
import type { CurrentAccess } from '../core/current-access';
import type { LineTables } from '../hierarchy/line-tables';
import { hasSubblocks, type Machine } from '../machine';
import { coherenceLineSize, coherentCaches, isExclusive } from '../topology';
import { Coherence } from './coherence';
import { Domain } from './domain';
import { protocolNamed } from './protocols';

/** Null if no line can be in two instances of a cache. The domains have no caches yet. */
export function createCoherence(
  machine: Machine,
  tables: LineTables,
  current: CurrentAccess,
  clock: Clock,
): Coherence | null {
  const lineSize = coherenceLineSize(machine);
  if (lineSize === 0) return null;

  const widths = [...new Set(coherentCaches(machine).map(({ sharedBy }) => sharedBy))].sort((a, b) => a - b);
  const domains: Domain[] = [];
  for (const width of widths) {
    for (let core = 0; core < machine.coreIds.length; core += width) {
      domains.push(new Domain(domains.length, core, width, width === widths[0], lineSize));
    }
  }

  const dataPath = machine.caches.filter(({ holds }) => holds !== 'instructions');
  const coherent = coherentCaches(machine);
  const fetchUnit = coherent.some(hasSubblocks) ? Math.max(...coherent.map(({ subblock }) => subblock)) : 0;
  const writerKeepsLine =
    fetchUnit === 0 &&
    dataPath.some(
      (spec, position) =>
        spec.sharedBy === widths[0] &&
        spec.line === lineSize &&
        spec.write === 'back' &&
        spec.writeAllocate &&
        (position === 0 || spec.inclusion === 'inclusive') &&
        dataPath.slice(0, position).every((upper) => upper.line === lineSize || upper.write === 'through'),
    );
  const firstShared = dataPath.find(({ sharedBy }) => sharedBy > widths[0]);
  const sharersSupply = firstShared !== undefined && isExclusive(firstShared);
  const protocol = protocolNamed(machine.coherence.protocol);
  const lines = tables.tableFor(lineSize, machine.coreIds.length, 0);
  return new Coherence(
    { machine, protocol, domains, lineSize, lines, writerKeepsLine, sharersSupply, fetchUnit },
    current,
    clock,
  );
}
