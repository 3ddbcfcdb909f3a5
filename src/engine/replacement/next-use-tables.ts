import type { CacheSpec } from '../machine';
import { policyNamed } from '.';
import { NextUseTable } from './next-use-table';

/** The next-use table of every cache and TLB whose policy looks ahead. They outlive the pre-passes that fill them. */
export class NextUseTables {
  private readonly tables = new Map<CacheSpec, Map<number, NextUseTable>>();

  tableOf(spec: CacheSpec, firstCore: number): NextUseTable | undefined {
    if (!policyNamed(spec.replacement).looksAhead) return undefined;
    const byCore = this.tables.get(spec) ?? new Map<number, NextUseTable>();
    const table = byCore.get(firstCore) ?? new NextUseTable(spec);
    this.tables.set(spec, byCore.set(firstCore, table));
    return table;
  }

  /** `prePass` runs the trace through a machine that has been built with these tables. */
  async learn(specs: CacheSpec[], prePass: () => Promise<unknown>): Promise<void> {
    const tables = specs.flatMap((spec) => [...(this.tables.get(spec)?.values() ?? [])]);
    for (const table of tables) table.isLearning = true;
    await prePass();
    for (const table of tables) Object.assign(table, { isLearning: false, isKnown: true });
  }
}
