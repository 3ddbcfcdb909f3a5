import { sum } from '../../base/words';
import { LineField, LineTable, SubblockField } from '../cache/line-table';
import { type CacheSpec, hasSubblocks, type Machine } from '../machine';
import { instanceCount, isFirst } from '../topology';

/** Past this, most fields of a row would be for cores that never use the line, so each group gets its own table. */
const MOST_CACHES_PER_TABLE = 15;

/** A prefetcher's twin takes one. */
const fieldsOf = (spec: CacheSpec): number =>
  LineField.PerCache + (hasSubblocks(spec) ? SubblockField.PerCache : 0) + (spec.prefetch ? 1 : 0);

/** Decides which caches share a line table. They must have one line size. */
export class LineTables {
  private readonly tables = new Map<string, LineTable>();

  constructor(
    private readonly machine: Machine,
    private readonly spareFields: number,
  ) {}

  tableFor({ line, sharedBy }: CacheSpec, firstCore: number): LineTable {
    const { machine } = this;
    const sameLine = machine.caches.filter((spec) => spec.line === line);
    const isOneForAll = sum(sameLine.map((spec) => instanceCount(machine, spec))) <= MOST_CACHES_PER_TABLE;
    const users = (spec: CacheSpec) =>
      isOneForAll ? instanceCount(machine, spec) : Number(spec.sharedBy === sharedBy);
    const fields = sum(
      sameLine.map((spec) => users(spec) * (fieldsOf(spec) + (isFirst(machine, spec) ? this.spareFields : 0))),
    );
    const key = isOneForAll ? `${line}` : `${line} ${sharedBy} ${firstCore}`;
    const table = this.tables.get(key) ?? new LineTable(line, fields);
    this.tables.set(key, table);
    return table;
  }
}
