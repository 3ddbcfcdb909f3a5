import { counted, listOf } from '../base/words';
import type { RecordEntry } from './format';
import { BadLine } from './tokens';

/** The numbers by which a trace may name cores. */
export class CoreNumbers {
  /** The core that each number stands for, or -1. */
  readonly indexes: Int16Array;

  constructor(private readonly ids: readonly number[]) {
    this.indexes = new Int16Array(Math.max(...ids) + 1).fill(-1);
    ids.forEach((id, index) => (this.indexes[id] = index));
  }

  indexOf({ id, token }: NonNullable<RecordEntry['core']>): number {
    const index = this.indexes.at(id) ?? -1;
    if (index >= 0) return index;
    const { ids } = this;
    const numbered =
      ids.length > 2 && ids.length === this.indexes.length ? `0 to ${ids.length - 1}` : listOf(ids, 'and');
    const message = `The trace names core ${id}, but the config has ${counted(ids.length, 'core')}, numbered ${numbered}`;
    throw new BadLine(token, message, 'unknown-core');
  }
}
