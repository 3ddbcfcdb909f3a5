import type { Snapshot, Stateful } from '../../base/snapshot';

const PAGE_BYTES = 64 * 1024;
/** Set in each byte of a number but its last. */
const MORE = 0x80;

/**
 * The ways that a machine's hosted policies have chosen, in order. A replay follows the log and not the policies, so it evicts
 * what the run evicted, however a policy keeps its state. It logs nothing until it is started.
 */
export class DecisionLog implements Stateful {
  private isOn = false;
  private pages: Uint8Array[] = [];
  /** In bytes. Once a run is replayed, `position` is short of `length`. */
  private length = 0;
  private position = 0;

  /** Given the log of an earlier run of the same records, it follows that. */
  start(earlier?: DecisionLog): void {
    this.isOn = true;
    this.pages = earlier?.pages ?? [];
    this.length = earlier?.length ?? 0;
  }

  /** Returns the way to use: the one that the run used here, or else the policy's own. */
  settle(way: number): number {
    if (!this.isOn) return way;
    return this.position < this.length ? this.read() : this.write(way);
  }

  saveState(snapshot: Snapshot): void {
    snapshot.fields(this, { position: this.position });
  }

  private write(way: number): number {
    let left = way;
    for (; left >= MORE; left >>= 7) this.append(left | MORE);
    this.append(left);
    return way;
  }

  private append(byte: number): void {
    const offset = this.length % PAGE_BYTES;
    if (offset === 0) this.pages.push(new Uint8Array(PAGE_BYTES));
    this.pages[this.pages.length - 1][offset] = byte;
    this.position = ++this.length;
  }

  private read(): number {
    for (let way = 0, shift = 0; ; shift += 7) {
      const byte = this.pages[Math.floor(this.position / PAGE_BYTES)][this.position++ % PAGE_BYTES];
      way |= (byte & ~MORE) << shift;
      if (byte < MORE) return way;
    }
  }
}
