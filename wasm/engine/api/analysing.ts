// The analyses that touch every record or every hit. src/engine/analyses has the other side of each.
import { HeatColumn } from '../analysis/heat-column';
import { Owners } from '../analysis/owners';
import { Cache } from '../cache/cache';

export function keepHeat(cache: Cache, rows: i32, rowShift: i32): HeatColumn {
  const column = new HeatColumn(rows, rowShift);
  cache.parts.events.keepHeat(column);
  return column;
}

export function heatCountsAt(column: HeatColumn): usize {
  return changetype<usize>(column.counts);
}

export function heatLinesAt(column: HeatColumn): usize {
  return changetype<usize>(column.firstLines);
}

export function newOwners(finder: i32): Owners {
  return new Owners(finder);
}

export function resetOwners(owners: Owners, count: i32): void {
  owners.reset(count);
}

export function countByAddress(owners: Owners, from: i32, to: i32): void {
  owners.countByAddress(from, to);
}

export function countByInstruction(owners: Owners, from: i32, to: i32, hasInstructions: bool): void {
  owners.countByInstruction(from, to, hasInstructions);
}

export function countListed(owners: Owners, listedCount: i32, onlyServed: bool, dataLine: i32, fetchLine: i32): i32 {
  return owners.countListed(listedCount, onlyServed, dataLine, fetchLine);
}

export function dataMissesAt(owners: Owners): usize {
  return changetype<usize>(owners.dataMisses);
}

export function listedTotalsAt(owners: Owners): usize {
  return changetype<usize>(owners.listedTotals);
}

export function ownersAt(owners: Owners): usize {
  return changetype<usize>(owners.ofRecords);
}

export function ownerCountsAt(owners: Owners): usize {
  return changetype<usize>(owners.counts);
}
