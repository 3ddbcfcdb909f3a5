import { AddressTable } from '../../base/address-table';
import { bitCount } from '../../base/arithmetic';

export const FIRST_USE = -1;

/** The field of a row that has the time of the line's last use, or zero if it is not in the stack. */
const TIME = 2;
/** In place of a row, for the place of a line that was invalidated. */
const HOLE = -1;

/**
 * The LRU stack of every line, for exact reuse distances in O(log n). Each line has a bit at the time of its last use,
 * and a Fenwick tree counts the bits a word at a time. Times are renumbered when they run out, so memory follows the
 * number of lines.
 */
export class ReuseStack {
  /** Its owner may use the fields from 3 on. */
  readonly lines: AddressTable;
  private bits = new Int32Array(64);
  /** Over the words before that of `now`. */
  private tree = new Int32Array(this.bits.length + 1);
  private rowAt = new Int32Array(32 * this.bits.length);
  private now = 1;
  private depth = 0;
  /** The times of holes, as a heap with the latest first. */
  private holes: number[] = [];

  constructor(lineSize: number, spareFields = 0) {
    this.lines = new AddressTable(TIME + 1 + spareFields, Math.log2(lineSize));
  }

  /** Returns how many places lay above the line. A fully associative LRU cache of more lines than that would hit. */
  use(row: number): number {
    const last = this.lines.rows[row + TIME];
    if (last !== 0 && last === this.now - 1) return 0;
    const distance = last === 0 ? FIRST_USE : this.depth - this.countUpTo(last);
    // Lines are pushed down only as far as the highest hole. The place that the line leaves is then a hole instead.
    if (this.holes.length > 0 && this.holes[0] > last) {
      this.unmark(this.takeLatestHole());
      if (last !== 0) this.addHole(last);
    } else if (last !== 0) {
      this.unmark(last);
    }
    this.mark(row);
    return distance;
  }

  invalidate(high: number, low: number): void {
    const row = this.lines.find(high, low);
    const { rows } = this.lines;
    if (row === 0 || rows[row + TIME] === 0) return;
    this.addHole(rows[row + TIME]);
    rows[row + TIME] = 0;
  }

  invalidateAll(): void {
    for (let time = 1; time < this.now; time++) if (this.rowAt[time] > 0) this.lines.rows[this.rowAt[time] + TIME] = 0;
    this.rowAt.fill(0, 0, this.now);
    this.bits.fill(0, 0, (this.now >> 5) + 1);
    this.tree.fill(0);
    this.holes = [];
    this.now = 1;
    this.depth = 0;
  }

  private countUpTo(time: number): number {
    const { tree } = this;
    let count = bitCount(this.bits[time >> 5] << (31 - (time & 31)));
    for (let node = time >> 5; node > 0; node &= node - 1) count += tree[node];
    return count;
  }

  private mark(row: number): void {
    const time = this.now++;
    this.bits[time >> 5] |= 1 << time;
    this.rowAt[time] = row;
    this.lines.rows[row + TIME] = time;
    this.depth++;
    if ((this.now & 31) !== 0) return;
    if (this.now === this.rowAt.length) this.renumber();
    else this.addToTree(time >> 5, bitCount(this.bits[time >> 5]));
  }

  private unmark(time: number): void {
    this.bits[time >> 5] &= ~(1 << time);
    this.rowAt[time] = 0;
    this.depth--;
    if (time >> 5 < this.now >> 5) this.addToTree(time >> 5, -1);
  }

  private addToTree(word: number, count: number): void {
    const { tree } = this;
    for (let node = word + 1; node < tree.length; node += node & -node) tree[node] += count;
  }

  private renumber(): void {
    const [old, end] = [this.rowAt, this.now];
    const words = Math.max(64, 2 ** Math.ceil(Math.log2((3 * this.depth) / 32)));
    const rowAt = (this.rowAt = new Int32Array(32 * words));
    const bits = (this.bits = new Int32Array(words));
    this.tree = new Int32Array(words + 1);
    this.holes = [];
    let time = 1;
    for (let before = 1; before < end; before++) {
      const row = old[before];
      if (row === 0) continue;
      if (row === HOLE) this.holes.push(time);
      else this.lines.rows[row + TIME] = time;
      bits[time >> 5] |= 1 << time;
      rowAt[time++] = row;
    }
    this.holes.reverse();
    this.now = time;
    for (let word = 0; word < time >> 5; word++) this.addToTree(word, bitCount(bits[word]));
  }

  private addHole(time: number): void {
    const { holes } = this;
    let place = holes.length;
    for (; place > 0 && holes[(place - 1) >> 1] < time; place = (place - 1) >> 1)
      holes[place] = holes[(place - 1) >> 1];
    holes[place] = time;
    this.rowAt[time] = HOLE;
  }

  private takeLatestHole(): number {
    const { holes } = this;
    const [latest, moved] = [holes[0], holes.pop() ?? 0];
    let place = 0;
    for (let child; (child = 2 * place + 1) < holes.length; place = child) {
      if (child + 1 < holes.length && holes[child + 1] > holes[child]) child++;
      if (holes[child] <= moved) break;
      holes[place] = holes[child];
    }
    if (holes.length > 0) holes[place] = moved;
    return latest;
  }
}
