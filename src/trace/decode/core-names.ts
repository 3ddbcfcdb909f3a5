import { LIMITS } from '../../base/limits';
import { counted, listOf, quoted } from '../../base/words';
import { BadLine, type Token } from '../tokens';

/** `C1`, `P1` and `01` are all core `1`. Any other name is matched in any letter case. */
export function coreIdOf(name: string): string {
  return /^[cp]?0*(\d+)$/i.exec(name)?.[1] ?? name.toLowerCase();
}

const SCANNED_NUMBERS = 1024;

/** The names by which a trace may refer to cores. */
export class CoreNames {
  /** The core that each small number stands for, or -1. */
  readonly indexes: Int16Array;
  /** Where there is no config, the names met so far. The first has index 1, since 0 is for a record that names none. */
  readonly met: string[] = [];
  private readonly byId: Map<string, number>;

  /** Without `ids`, any name is accepted. */
  constructor(private readonly ids: readonly string[] | undefined) {
    this.byId = new Map(ids?.map((id, index) => [id, index]));
    this.indexes = Int16Array.from({ length: SCANNED_NUMBERS }, (_, number) => this.byId.get(String(number)) ?? -1);
  }

  indexOf(token: Token): number {
    const id = coreIdOf(token.text);
    const { ids } = this;
    const index = this.byId.get(id);
    if (index !== undefined) return index;
    if (!ids) return this.meet(id, token);

    const isNumbered = ids.every((each, position) => each === String(position));
    const isNumber = /^\d{1,9}$/.test(id);
    const known = isNumbered && ids.length > 2 ? `0 to ${ids.length - 1}` : listOf(ids, 'and');
    const remedy = isNumbered && isNumber ? `Set "cores: ${Number(id) + 1}" or more` : 'Add it to the list of cores';
    const message = `The trace names core ${isNumber ? id : quoted(id)}, but the config has ${counted(ids.length, 'core')} (${known}). ${remedy}`;
    throw new BadLine(token, message, 'unknown-core');
  }

  private meet(id: string, token: Token): number {
    if (this.met.length === LIMITS.cores)
      throw new BadLine(token, `The trace names more cores than the limit of ${LIMITS.cores}`, 'limit');
    const index = this.met.push(id);
    this.byId.set(id, index);
    if (/^\d{1,3}$/.test(id)) this.indexes[Number(id)] = index;
    return index;
  }
}
