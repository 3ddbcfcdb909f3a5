import { ratio, sum } from '../../base/words';
import { cachesAndTlbs, type Machine } from '../../engine/machine';
import type { EnergyReport, Report } from '../report';

export function energyReport(
  machine: Machine,
  { caches, tlbs, memory }: Pick<Report, 'caches' | 'tlbs' | 'memory'>,
  records: number,
): EnergyReport | null {
  const prices = [
    ...cachesAndTlbs(machine).map(({ energy }) => energy),
    machine.memory.energy,
    machine.memory.writeEnergy,
  ];
  if (sum(prices) === 0) return null;
  const uses: [string, number][] = [
    ...machine.caches.map(({ name }): [string, number] => [name, caches[name].accesses + caches[name].prefetch.issued]),
    ...machine.tlbs.map(({ name }): [string, number] => [name, tlbs[name].accesses]),
    ['memory reads', memory.reads],
    ['memory writes', memory.writes],
  ];
  const parts = uses.map(([name, count], index) => ({ name, energy: count * prices[index] }));
  const total = sum(parts.map(({ energy }) => energy));
  return { total, perRecord: ratio(total, records), parts };
}
