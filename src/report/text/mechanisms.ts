// The parts of the terminal's report that only some configs have.
import { counted, formatCount, formatDecimal, formatEnergy, formatPercent, ratio } from '../../base/words';
import { cachesAndTlbs, type Machine } from '../../engine/machine';
import { describePrefetcher, describeTlb, lookUpsOf } from './phrases';
import type { Report } from '../report';
import { table } from './table';

export function prefetchTable(report: Report, { caches }: Machine): string {
  const rows = caches.flatMap(({ name, prefetch }) => {
    if (!prefetch) return [];
    const { issued, fills, useful, accuracy, coverage, causedMisses } = report.caches[name].prefetch;
    const rates = [accuracy, coverage].map(formatPercent);
    return [[name, describePrefetcher(prefetch), issued, fills, useful, ...rates, causedMisses]];
  });
  return table(['Cache', 'Prefetcher', 'Issued', 'Fills', 'Useful', 'Accuracy', 'Coverage', 'Misses caused'], rows, 2);
}

export function victimLines(report: Report, { caches }: Machine): string[] {
  return caches
    .filter(({ victim }) => victim > 0)
    .map(({ name, victim }) => {
      const { victimHits, misses } = report.caches[name];
      const share = `${formatCount(victimHits)} of ${counted(misses, 'miss', 'misses')} (${formatPercent(ratio(victimHits, misses))})`;
      return `${name}'s victim cache of ${counted(victim, 'line')} served ${share}`;
    });
}

export function expectedLines(report: Report, machine: Machine): string[] {
  return cachesAndTlbs(machine).flatMap(({ name }) => {
    const { expectedMisses, misses } = lookUpsOf(report, name);
    if (expectedMisses === null) return [];
    return [
      `${name} can expect ${formatDecimal(expectedMisses)} misses over all seeds; this one gave ${formatCount(misses)}`,
    ];
  });
}

export function tlbTable({ tlbs, pageWalks }: Report, machine: Machine): string {
  if (machine.tlbs.length === 0) return '';
  const rows = machine.tlbs.map((spec) => {
    const { accesses, misses, missRate, classes } = tlbs[spec.name];
    const { cold, capacity, conflict } = classes;
    return [spec.name, describeTlb(spec), accesses, misses, formatPercent(missRate), cold, capacity, conflict];
  });
  const header = ['TLB', 'Geometry', 'Accesses', 'Misses', 'Miss rate', 'Cold', 'Capacity', 'Conflict'];
  const reads = pageWalks.reads > 0 ? `, with ${counted(pageWalks.reads, 'read')} through the caches` : '';
  return `${table(header, rows, 2)}\n${counted(pageWalks.walks, 'page walk')}${reads}`;
}

export function costTable(report: Report, machine: Machine): string {
  const rows = cachesAndTlbs(machine).map(({ name }) => {
    const { data, tag, state, replacement, prefetch, total, lru } = lookUpsOf(report, name).cost;
    return [name, data, tag, state, replacement ?? '–', prefetch, total, lru.stack, lru.matrix];
  });
  return table(
    ['Bits', 'Data', 'Tags', 'State', 'Replacement', 'Prefetcher', 'Total', 'LRU stack', 'LRU matrix'],
    rows,
  );
}

export function energyLine({ energy }: Report): string[] {
  if (!energy) return [];
  const average = energy.perRecord === null ? '' : `, ${formatEnergy(energy.perRecord)} a record`;
  const parts = energy.parts
    .filter((part) => part.energy > 0)
    .map((part) => `${part.name} ${formatEnergy(part.energy)}`);
  return [`Energy  ${formatEnergy(energy.total)}${average}${parts.length > 0 ? `: ${parts.join(', ')}` : ''}`];
}
