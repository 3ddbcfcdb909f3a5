// Saves and restores whatever is reachable from an object, so a new policy needs no code to be checkpointed.
// State must therefore live in fields, not in closures.

import { sum } from '../base/words';

const PAGE_BYTES = 32 * 1024;
const ZEROS = new Uint8Array(PAGE_BYTES);

type Fields = Record<string, unknown>;

/** Those who watch the engine are no part of its state, and nor is what a rehearsal has learnt. */
const NOT_STATE = new Set(['observer', 'tracer', 'onEviction', 'onContention', 'future']);

export class Snapshot {
  /** About how much memory it takes beyond what it shares with the earlier one. */
  ownBytes = 0;
  private values = 0;
  private readonly objects = new Map<object, Fields | unknown[]>();
  private readonly buffers = new Map<ArrayBufferLike, Uint8Array[]>();

  /** Pages that have not changed since `earlier` are shared with it. Most of a large cache's do not. */
  constructor(root: object, earlier?: Snapshot) {
    const waiting = [root];
    for (let next; (next = waiting.pop());) {
      if (ArrayBuffer.isView(next)) this.saveBuffer(next.buffer, earlier);
      else if (!this.objects.has(next))
        for (const value of this.saveObject(next)) if (typeof value === 'object' && value) waiting.push(value);
    }
  }

  /** About how much memory some snapshots take together. */
  static bytesOf(snapshots: Snapshot[]): number {
    const pages = new Set(snapshots.flatMap(({ buffers }) => [...buffers.values()].flat()));
    return sum([...pages].map(({ length }) => length)) + 8 * sum(snapshots.map(({ values }) => values));
  }

  /** Puts every object back as it was. */
  restore(): void {
    for (const [live, pages] of this.buffers) pagesOf(live).forEach((page, index) => page.set(pages[index]));
    for (const [live, saved] of this.objects) {
      if (Array.isArray(live) && Array.isArray(saved)) {
        live.length = saved.length;
        saved.forEach((value, index) => (live[index] = value));
      } else {
        // V8 compiles a field that was never changed as a constant, so leave those alone.
        for (const [name, value] of Object.entries(saved))
          if ((live as Fields)[name] !== value) (live as Fields)[name] = value;
      }
    }
  }

  private saveBuffer(live: ArrayBufferLike, earlier: Snapshot | undefined): void {
    if (this.buffers.has(live)) return;
    const earlierPages = earlier?.buffers.get(live);
    const pages = pagesOf(live).map((page, index) =>
      sharedOrCopied(page, earlierPages?.[index] ?? ZEROS.subarray(0, page.length)),
    );
    this.ownBytes += sum(
      pages.map((page, index) => (page === earlierPages?.[index] || page.buffer === ZEROS.buffer ? 0 : page.length)),
    );
    this.buffers.set(live, pages);
  }

  private saveObject(live: object): unknown[] {
    if (live instanceof Map || live instanceof Set) throw new Error('A Map or Set cannot be checkpointed');
    const saved = Array.isArray(live)
      ? [...(live as unknown[])]
      : Object.fromEntries(Object.entries(live).filter(([name]) => !NOT_STATE.has(name)));
    this.objects.set(live, saved);
    const values = Object.values(saved);
    this.values += values.length;
    this.ownBytes += 8 * values.length;
    return values;
  }
}

function pagesOf(buffer: ArrayBufferLike): Uint8Array[] {
  const bytes = new Uint8Array(buffer);
  return Array.from({ length: Math.ceil(bytes.length / PAGE_BYTES) }, (_, page) =>
    bytes.subarray(page * PAGE_BYTES, (page + 1) * PAGE_BYTES),
  );
}

const sharedOrCopied = (page: Uint8Array, known: Uint8Array) => (isEqual(page, known) ? known : page.slice());

function isEqual(first: Uint8Array, second: Uint8Array): boolean {
  if (first.length % 4 !== 0) return false;
  const [a, b] = [first, second].map(
    ({ buffer, byteOffset, length }) => new Int32Array(buffer, byteOffset, length / 4),
  );
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}
