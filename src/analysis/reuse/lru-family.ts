// Many LRU caches in one pass. Those with the same sets share a stack for each set, since more ways only hold more of it.
import { highAfter } from '../../base/address';
import type { CacheSpec, Rules } from '../../engine/machine';
import { SetIndex } from '../../engine/set-index';
import { Operation, type RecordBatch } from '../../trace/records';
import { FIRST_USE, ReuseStack } from './reuse-stack';

/** After the three kinds of request. */
export const WHOLE_LINE_WRITE = 3;
const KINDS = 4;
const FIRST_SPARE_FIELD = 3;

export interface MemberCounts {
  /** By kind. */
  accesses: number[];
  misses: number[];
  cold: number;
  conflict: number;
  recordMisses: number;
  evictions: number;
  writebacks: number;
  dirtyAtEnd: number;
}

/** The caches that have one number of sets. A depth of `ways` stands for any that is deeper. */
class SetStacks {
  readonly setIndex: SetIndex;
  /** By set: rows, the most recent first. */
  readonly stacks: Int32Array;
  /** Accesses by zone of reuse distance, kind and depth. */
  readonly depths: Float64Array;
  /** What must be added to the accesses at each depth to give records, since a record counts by its deepest access. */
  readonly recordDepths: Float64Array;
  /** Writes, by the most ways at which the line was clean or absent. */
  readonly dirtyings: Float64Array;
  deepest = 0;

  /** A line's `field` has the most ways at which it is clean. */
  constructor(
    spec: CacheSpec,
    readonly ways: number,
    readonly field: number,
    zones: number,
  ) {
    this.setIndex = new SetIndex(spec);
    this.stacks = new Int32Array(spec.sets * ways);
    this.depths = new Float64Array(zones * KINDS * (ways + 1));
    this.recordDepths = new Float64Array(ways + 1);
    this.dirtyings = new Float64Array(ways + 1);
  }
}

/** Lone write-back LRU caches of one line size and side, on a trace with no flush or invalidate. */
export class LruFamily {
  records = 0;
  skipped = 0;
  fetches = 0;
  private readonly reuse: ReuseStack;
  /** In lines, rising. An access is in the zone of the first that is above its distance; first uses have the last zone. */
  private readonly capacities: Int32Array;
  private readonly groups: SetStacks[];
  private readonly setCounts: number[];
  private atStart: { valid: number; dirty: number }[];

  constructor(
    private readonly members: CacheSpec[],
    private readonly rules: Pick<Rules, 'straddle' | 'modify'>,
  ) {
    this.setCounts = [...new Set(members.map(({ sets }) => sets))];
    this.capacities = Int32Array.from(new Set(members.map(({ sets, ways }) => sets * ways))).sort();
    this.reuse = new ReuseStack(members[0].line, this.setCounts.length);
    this.groups = this.setCounts.map((count, index) => {
      const [widest] = members.filter(({ sets }) => sets === count).sort((a, b) => b.ways - a.ways);
      return new SetStacks(widest, widest.ways | 0, FIRST_SPARE_FIELD + index, this.capacities.length + 2);
    });
    this.atStart = members.map((spec) => this.contentsOf(spec));
  }

  consume({ operations, highs, lows, sizes }: RecordBatch, from: number, to: number): void {
    const { holds, line } = this.members[0];
    const [takesFetches, takesData] = [holds !== 'data', holds !== 'instructions'];
    const [ignoresSizes, modifyWrites] = [this.rules.straddle === 'ignore', this.rules.modify === 'read-write'];
    let [fetches, skipped] = [0, 0];
    for (let index = from; index < to; index++) {
      const operation = operations[index];
      const isFetch = operation === Operation.Fetch;
      if (isFetch) fetches++;
      if (!(isFetch ? takesFetches : takesData)) {
        skipped++;
        continue;
      }
      const kind = operation <= Operation.Fetch ? operation : Operation.Read;
      const size = ignoresSizes ? 1 : sizes[index];
      const alsoWrites = operation === Operation.Modify && modifyWrites;
      if (alsoWrites || (lows[index] & (line - 1)) + size > line)
        this.accessInPieces(kind, alsoWrites, highs[index], lows[index], size);
      else
        this.access(
          kind === Operation.Write && size === line ? WHOLE_LINE_WRITE : kind,
          highs[index],
          lows[index] & -line,
          false,
        );
    }
    this.records += to - from;
    this.fetches += fetches;
    this.skipped += skipped;
  }

  resetCounts(): void {
    for (const { depths, recordDepths, dirtyings } of this.groups)
      for (const counts of [depths, recordDepths, dirtyings]) counts.fill(0);
    this.records = this.skipped = this.fetches = 0;
    this.atStart = this.members.map((spec) => this.contentsOf(spec));
  }

  countsOf(member: number): MemberCounts {
    const spec = this.members[member];
    const { depths, recordDepths, dirtyings, ways } = this.groups[this.setCounts.indexOf(spec.sets)];
    const [before, now] = [this.atStart[member], this.contentsOf(spec)];
    const ownZone = this.capacities.indexOf(spec.sets * spec.ways);
    const [accesses, misses] = [0, 1].map(() => new Array<number>(KINDS).fill(0));
    let [cold, conflict, allMisses] = [0, 0, 0];
    depths.forEach((count, cell) => {
      const [zone, kind] = [Math.floor(cell / (ways + 1) / KINDS), Math.floor(cell / (ways + 1)) % KINDS];
      accesses[kind] += count;
      if (cell % (ways + 1) < spec.ways) return;
      misses[kind] += count;
      allMisses += count;
      if (zone > this.capacities.length) cold += count;
      if (zone <= ownZone) conflict += count;
    });
    const beyondItsWays = (counts: Float64Array) =>
      counts.subarray(spec.ways).reduce((total, count) => total + count, 0);
    return {
      ...{ accesses, misses, cold, conflict },
      recordMisses: allMisses + beyondItsWays(recordDepths),
      evictions: allMisses - (now.valid - before.valid),
      writebacks: beyondItsWays(dirtyings) - (now.dirty - before.dirty),
      dirtyAtEnd: now.dirty,
    };
  }

  private accessInPieces(firstKind: Operation, alsoWrites: boolean, high: number, low: number, size: number): void {
    const { line } = this.members[0];
    const start = low & -line;
    for (let kind = firstKind, passes = alsoWrites ? 2 : 1; passes > 0; passes--, kind = Operation.Write) {
      for (let offset = 0; offset < low - start + size; offset += line) {
        const isWhole = kind === Operation.Write && offset >= low - start && offset + line <= low - start + size;
        this.access(isWhole ? WHOLE_LINE_WRITE : kind, highAfter(high, start, offset), (start + offset) | 0, true);
      }
    }
    for (const group of this.groups) {
      group.recordDepths[group.deepest]++;
      group.deepest = 0;
    }
  }

  private access(kind: number, high: number, low: number, isPiece: boolean): void {
    const { capacities, groups, reuse } = this;
    const row = reuse.lines.findOrAdd(high, low);
    const { rows } = reuse.lines;
    const distance = reuse.use(row);
    const isWrite = (kind & 1) === 1;
    let zone = distance === FIRST_USE ? capacities.length + 1 : 0;
    while (zone < capacities.length && capacities[zone] <= distance) zone++;
    for (let index = 0; index < groups.length; index++) {
      const group = groups[index];
      const { stacks, ways } = group;
      const first = group.setIndex.of(high, low) * ways;
      let depth = 0;
      for (let carried = row; depth < ways; depth++) {
        const found = stacks[first + depth];
        stacks[first + depth] = carried;
        if (found === row) break;
        carried = found;
      }
      group.depths[(zone * KINDS + kind) * (ways + 1) + depth]++;
      const cleanUpTo = Math.max(depth, rows[row + group.field]);
      if (isWrite) group.dirtyings[cleanUpTo]++;
      rows[row + group.field] = isWrite ? 0 : cleanUpTo;
      if (!isPiece) continue;
      group.recordDepths[depth]--;
      group.deepest = Math.max(group.deepest, depth);
    }
  }

  private contentsOf({ sets, ways }: CacheSpec): { valid: number; dirty: number } {
    const group = this.groups[this.setCounts.indexOf(sets)];
    const contents = { valid: 0, dirty: 0 };
    group.stacks.forEach((row, place) => {
      if (row === 0 || place % group.ways >= ways) return;
      contents.valid++;
      if (this.reuse.lines.rows[row + group.field] < ways) contents.dirty++;
    });
    return contents;
  }
}
