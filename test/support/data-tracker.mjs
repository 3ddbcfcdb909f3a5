// Gives the caches data: a version for every byte, which moves only when the engine says that it moves.
import { BufferEvent, Loss, SendCause } from '../../src/engine/codes/events';
import { covers, isUnder } from './stepping.mjs';

const bytesIn = (start, size) => Array.from({ length: size }, (_, offset) => start + offset);
const newest = (versions) => versions.sort((a, b) => b - a)[0];
const [WRITE, UPDATE] = [1, 3];

export class DataTracker {
  /** What the last write to each byte wrote. */
  latest = new Map();
  memoryBytes = new Map();
  staleReads = [];
  writes = 0;
  /** What each prefetch under way has put aside. */
  interrupted = [];
  /** What each write under way carries, innermost last. */
  carried = [];

  constructor(simulator) {
    const { hierarchy } = simulator;
    this.hierarchy = hierarchy;
    this.data = new Map(hierarchy.caches.map((cache) => [cache, new Map()]));
    this.buffered = new Map(hierarchy.caches.map((cache) => [cache, new Map()]));
    this.defersPrefetches =
      hierarchy.coherence !== null || hierarchy.caches.some(({ spec }) => spec.inclusion !== 'non-inclusive');
    simulator.trace(this);
  }

  /** Runs one read or write that lies within one line, and notes it if a read sees an old version. */
  run(record, step) {
    const bytes = bytesIn(Number(record.address), record.size);
    // Data that has left one cache and not yet reached the next.
    Object.assign(this, {
      forwarded: new Map(),
      movedUp: new Map(),
      evicted: new Map(),
      updated: [],
      taken: new Map(),
    });
    if (record.operation === 'write') {
      const version = ++this.writes;
      for (const byte of bytes) this.latest.set(byte, version);
      this.carried = [new Map(bytes.map((byte) => [byte, version]))];
    }
    // A read is done before any prefetch that follows it.
    this.finishRead = () => {
      const first = this.data.get(this.hierarchy.pathOf(record.core, 'data')[0]);
      const isStale = (byte) => first.get(byte) !== this.latest.get(byte);
      if (record.operation === 'read' && bytes.some(isStale)) this.staleReads.push(record);
      for (const [holder, start] of this.updated.splice(0)) this.update(holder, start);
      this.finishRead = () => {};
    };
    step(record);
    this.finishRead();
  }

  cachesOf(domain) {
    return this.hierarchy.caches.filter((cache) => cache.domain === domain);
  }

  update(domain, start) {
    const versions = this.pick(this.latest, start, this.hierarchy.coherence.lineSize);
    this.refresh(this.cachesOf(domain), versions);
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
    for (const bytes of caches.flatMap((cache) => [this.data.get(cache), this.buffered.get(cache)])) {
      for (const [byte, version] of versions) if (bytes.has(byte)) bytes.set(byte, version);
    }
  }

  take(cache, slot) {
    const taken = this.pick(this.data.get(cache), cache.lines.lowOf(cache.lineIn(slot)), cache.spec.line);
    for (const byte of [...taken.keys()]) if (!this.data.get(cache).delete(byte)) taken.delete(byte);
    return taken;
  }

  fill(cache, line) {
    if (cache.spec.subblock === cache.spec.line) this.validate(cache, 0, cache.lines.lowOf(line), cache.spec.line);
  }

  validate(cache, _high, start, size) {
    const isVictim = cache.spec.inclusion.endsWith('exclusive') && this.carried.length > 0;
    for (const [byte, version] of this.arriving(cache, start, size, isVictim)) this.data.get(cache).set(byte, version);
  }

  arriving(cache, start, size, isVictim) {
    const below = this.hierarchy.caches.filter((other) => isUnder(other, cache));
    const fetched = this.newestIn(below, start, size, this.memoryBytes);
    const sources = isVictim ? [this.carried.at(-1)] : [this.forwarded, this.movedUp, fetched];
    const versionOf = (byte) => newest([sources.find((source) => source.has(byte)).get(byte), this.taken.get(byte)]);
    return new Map([...fetched.keys()].map((byte) => [byte, versionOf(byte)]));
  }

  prefetch(cache) {
    if (this.defersPrefetches || (this.interrupted.length === 0 && cache.spec.level === 1)) this.finishRead();
    const { forwarded, movedUp, taken, carried } = this;
    this.interrupted.push({ forwarded, movedUp, taken, carried });
    Object.assign(this, { forwarded: new Map(), movedUp: new Map(), taken: new Map(), carried: [] });
  }

  endAside() {
    Object.assign(this, this.interrupted.pop());
  }

  buffer(cache, _high, low, event) {
    const buffered = this.buffered.get(cache);
    if (event === BufferEvent.Taken) this.taken = this.pick(buffered, low, cache.spec.line);
    if (event !== BufferEvent.Filled) return;
    const arrived = this.arriving(cache, low, cache.spec.line, false);
    for (const [byte, version] of arrived) buffered.set(byte, version);
    // A dirty line from an exclusive cache is written straight back.
    this.evicted.set(cache, arrived);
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
    const [isDirty, taken] = [cache.isDirty(slot), this.take(cache, slot)];
    if (loss === Loss.MovedUp) this.movedUp = taken;
    if (loss !== Loss.Inclusion || !isDirty) return;
    for (const [byte, version] of taken) {
      if (!this.evicting.merged.has(byte)) this.evicted.get(this.evicting.cache).set(byte, version);
      this.evicting.merged.add(byte);
    }
  }

  send(cache, _high, low, size, why) {
    const sources = why === SendCause.Snoop ? this.cachesOf(cache.domain) : [cache];
    const versions = this.newestIn(sources, low, size, this.evicted.get(cache));
    // A snooped line passes the domain's lower caches on its way out.
    this.refresh(sources, versions);
    this.carried.push(versions);
  }

  arrived() {
    this.carried.pop();
  }

  supply(holder, { low }) {
    const { lineSize } = this.hierarchy.coherence;
    const bufferedVersion = (byte) => newest(this.cachesOf(holder).map((cache) => this.buffered.get(cache).get(byte)));
    const inBuffers = new Map(bytesIn(low, lineSize).map((byte) => [byte, bufferedVersion(byte)]));
    this.forwarded = this.newestIn(this.cachesOf(holder), low, lineSize, inBuffers);
    for (const byte of inBuffers.keys()) {
      const isHeld = (cache) =>
        this.data.get(cache).has(byte) || (cache.slotAt(0, byte) < 0 && cache.holdsAny(0, byte, 1));
      if (!this.cachesOf(holder).some(isHeld)) this.forwarded.delete(byte);
    }
  }

  probe(holder, request, { low, core }) {
    if (request === UPDATE && !covers(this.cachesOf(holder)[0], core)) this.updated.push([holder, low]);
  }

  lookUp(cache, kind) {
    const buffered = this.buffered.get(cache);
    if (kind === WRITE)
      for (const [byte, version] of this.carried.at(-1)) if (buffered.has(byte)) buffered.set(byte, version);
  }

  begin() {}
  setAside() {}
  recall() {}
  request() {}
  transfer() {}
  stateChange() {}
}
