// Gives the caches data: a version for every byte, which moves only when the engine says that it moves.
import { covers, isUnder } from './stepping.mjs';

const bytesIn = (start, size) => Array.from({ length: size }, (_, offset) => start + offset);
const [WRITE, UPDATE] = [1, 3];

export class DataTracker {
  /** What the last write to each byte wrote. */
  latest = new Map();
  memoryBytes = new Map();
  staleReads = [];
  /** What each write under way carries, innermost last. */
  carried = [];

  constructor(hierarchy) {
    this.hierarchy = hierarchy;
    this.data = new Map(hierarchy.caches.map((cache) => [cache, new Map()]));
    hierarchy.trace(this);
  }

  /** Runs one read or write that lies within one line, and notes it if a read sees an old version. */
  run(record, step) {
    const bytes = bytesIn(Number(record.address), record.size);
    // Data that has left one cache and not yet reached the next.
    Object.assign(this, { forwarded: new Map(), movedUp: new Map(), evicted: new Map(), updated: [] });
    if (record.operation === 'write') {
      const version = Symbol('version');
      for (const byte of bytes) this.latest.set(byte, version);
      this.carried = [new Map(bytes.map((byte) => [byte, version]))];
    }
    step(record);
    for (const [holder, start] of this.updated)
      this.refresh(holder.caches, this.pick(this.latest, start, this.hierarchy.coherence.lineSize));
    if (record.operation !== 'read') return;
    const first = this.data.get(this.hierarchy.pathOf(record.core, 'data')[0]);
    if (bytes.some((byte) => first.get(byte) !== this.latest.get(byte))) this.staleReads.push(record);
  }

  pick(source, start, size) {
    return new Map(bytesIn(start, size).map((byte) => [byte, source.get(byte)]));
  }

  /** The uppermost copy of each byte in some caches. */
  newestIn(caches, start, size, fallback) {
    const holderOf = (byte) => caches.map((cache) => this.data.get(cache)).find((bytes) => bytes.has(byte)) ?? fallback;
    return new Map(bytesIn(start, size).map((byte) => [byte, holderOf(byte).get(byte)]));
  }

  refresh(caches, versions) {
    for (const bytes of caches.map((cache) => this.data.get(cache))) {
      for (const [byte, version] of versions) if (bytes.has(byte)) bytes.set(byte, version);
    }
  }

  take(cache, slot) {
    const taken = this.pick(this.data.get(cache), cache.lines.lowOf(cache.contents.slots[slot]), cache.spec.line);
    for (const byte of taken.keys()) this.data.get(cache).delete(byte);
    return taken;
  }

  fill(cache, line) {
    const start = cache.lines.lowOf(line);
    const below = this.hierarchy.caches.filter((other) => isUnder(other, cache));
    const fetched = this.newestIn(below, start, cache.spec.line, this.memoryBytes);
    const sources = cache.spec.inclusion.endsWith('exclusive')
      ? [this.carried.at(-1)]
      : [this.forwarded, this.movedUp, fetched];
    for (const byte of fetched.keys())
      this.data.get(cache).set(byte, sources.find((source) => source.has(byte)).get(byte));
  }

  store(cache, _high, low, size) {
    this.refresh([cache], this.pick(this.carried.at(-1), low, size));
  }

  memory(kind, _high, low, size) {
    if (kind === WRITE)
      for (const byte of bytesIn(low, size)) this.memoryBytes.set(byte, this.carried.at(-1).get(byte));
  }

  evict(cache, slot) {
    this.evicting = { cache, merged: new Set() };
    this.evicted.set(cache, this.take(cache, slot));
  }

  lose(cache, slot, loss) {
    const [isDirty, taken] = [cache.contents.dirty[slot] === 1, this.take(cache, slot)];
    if (loss === 'moved-up') this.movedUp = taken;
    if (loss !== 'inclusion' || !isDirty) return;
    for (const [byte, version] of taken) {
      if (!this.evicting.merged.has(byte)) this.evicted.get(this.evicting.cache).set(byte, version);
      this.evicting.merged.add(byte);
    }
  }

  send(cache, _high, low, size, why) {
    const sources = why === 'snoop' ? cache.domain.caches : [cache];
    const versions = this.newestIn(sources, low, size, this.evicted.get(cache));
    // A snooped line passes the domain's lower caches on its way out.
    this.refresh(sources, versions);
    this.carried.push(versions);
  }

  arrived() {
    this.carried.pop();
  }

  supply(holder, { low }) {
    this.forwarded = this.newestIn(holder.caches, low, this.hierarchy.coherence.lineSize);
  }

  probe(holder, request, { low, core }) {
    if (request === UPDATE && !covers(holder.caches[0], core)) this.updated.push([holder, low]);
  }

  begin() {}
  lookUp() {}
  request() {}
  transfer() {}
  stateChange() {}
}
