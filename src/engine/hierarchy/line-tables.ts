import { sum } from '../../base/words';
import type { EngineExports, Pointer } from '../bridge/exports';
import type { Machine } from '../machine';
import { instanceCount } from '../topology';

/** Past this, most fields of a row would be for cores that never use the line, so each group gets its own table. */
const MOST_CACHES_PER_TABLE = 15;

/** Decides which caches share a line table. They must have one line size. */
export class LineTables {
  private readonly tables = new Map<string, Pointer>();

  constructor(
    private readonly wasm: EngineExports,
    private readonly machine: Machine,
  ) {}

  /**
   * For lines of a size that `sharedBy` cores, from `firstCore` on, have in common. Caches that hold only instructions
   * have tables of their own, so that the far more numerous lines of data carry no fields for them.
   */
  tableFor(line: number, sharedBy: number, firstCore: number, isForCode = false): Pointer {
    const { machine } = this;
    const sameLine = machine.caches.filter((spec) => spec.line === line);
    const isOneForAll = sum(sameLine.map((spec) => instanceCount(machine, spec))) <= MOST_CACHES_PER_TABLE;
    // The first core is the busiest where others are idle, as in most profiles, so it keeps the shared caches' table.
    const key =
      isOneForAll || firstCore === 0 ? `${line} ${isForCode}` : `${line} ${isForCode} ${sharedBy} ${firstCore}`;
    const table = this.tables.get(key) ?? this.wasm.newLineTable(line);
    this.tables.set(key, table);
    return table;
  }
}
