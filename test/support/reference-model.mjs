// docs/model.md in the plainest code: lists, sets and BigInt, no short cuts, and nothing from src.

const TOP = 1n << 64n;

/** The generator that docs/model.md specifies for random replacement. */
function randomNumbers(seed) {
  let counter = BigInt(seed);
  const mix = (bits, shift, factor) => ((bits ^ (bits >> shift)) * factor) & 0xffffffffn;
  return () => {
    counter = (counter + 0x9e3779b9n) & 0xffffffffn;
    return Number(mix(mix(mix(counter, 16n, 0x85ebca6bn), 13n, 0xc2b2ae35n), 16n, 1n));
  };
}

/** Cuts a range at line boundaries. */
function piecesOf(address, size, lineSize) {
  const pieces = [];
  for (let byte = 0; byte < size; byte++) {
    const at = (address + BigInt(byte)) % TOP;
    const line = at - (at % BigInt(lineSize));
    if (pieces.at(-1)?.line === line) pieces.at(-1).size++;
    else pieces.push({ line, address: at, size: 1 });
  }
  return pieces;
}

const zeroCounts = () => ({
  ...Object.fromEntries(['fetch', 'read', 'write'].map((kind) => [kind, { accesses: 0, misses: 0 }])),
  classes: { cold: 0, capacity: 0, conflict: 0 },
  ...{ evictions: 0, writebacks: 0, bytesIn: 0, bytesOut: 0 },
});

class Cache {
  counts = zeroCounts();
  seen = new Set();
  /** Oldest first. */
  shadow = [];
  time = 0;

  constructor(name, settings, model) {
    Object.assign(this, { name, model, rules: model.rules }, settings);
    this.table = Array.from({ length: this.sets }, () =>
      Object.assign(Array(this.ways).fill(null), { lastUses: Array(this.ways).fill(0) }),
    );
    this.random = randomNumbers(this.seed);
  }

  setOf(line) {
    return this.table[Number((line / BigInt(this.line)) % BigInt(this.sets))];
  }

  find(line) {
    return this.setOf(line).find((entry) => entry?.line === line);
  }

  /** Returns the outcome and the servers of each access. */
  request(kind, address, size) {
    const pieces = piecesOf(address, size, this.line);
    if (this.rules.straddle === 'whole') return [this.access(kind, pieces, { address, size })];
    return pieces.map((piece) => this.access(kind, [piece], { address: piece.line, size: this.line }));
  }

  access(kind, pieces, wanted) {
    const allocates = kind !== 'write' || this.writeAllocate;
    const overwrites =
      kind === 'write' && this.rules.fullLineWrite === 'no-fetch' && pieces.every(({ size }) => size === this.line);
    const writeDown = () =>
      this.sendDown(
        'write',
        pieces[0].address,
        pieces.reduce((sum, { size }) => sum + size, 0),
      );
    let outcome = 'hit';
    let servers = [this];
    let victim;
    for (const { line } of pieces) {
      this.writeBack(victim);
      const found = this.lookUp(line, allocates);
      if (found !== 'hit' && allocates) {
        if (this.rules.evict === 'before-fetch') this.writeBack(this.evict(line));
        if (!overwrites) this.counts.bytesIn += this.line;
        if (!overwrites && outcome === 'hit')
          servers = this.sendDown(kind === 'fetch' ? kind : 'read', wanted.address, wanted.size);
        victim = this.evict(line);
        this.setOf(line)[this.setOf(line).indexOf(null)] = { line, filled: ++this.time, dirty: false };
        this.use(this.find(line));
      }
      if (outcome === 'hit') outcome = found;
      if (kind === 'write' && this.write === 'back' && this.find(line)) this.find(line).dirty = true;
    }
    if (outcome !== 'hit' && !allocates) servers = writeDown();
    else if (kind === 'write' && this.write === 'through') writeDown();
    this.writeBack(victim);

    this.model.cycles += this.latency;
    this.counts[kind].accesses++;
    if (outcome !== 'hit') this.counts[kind].misses++;
    if (outcome !== 'hit') this.counts.classes[outcome]++;
    return { outcome, servers };
  }

  lookUp(line, allocates) {
    const [wasSeen, wasInShadow, entry] = [this.seen.has(line), this.shadow.includes(line), this.find(line)];
    this.seen.add(line);
    if (wasInShadow ? this.rules.shadow === 'lru' : allocates) {
      this.shadow = [...this.shadow.filter((other) => other !== line), line].slice(-this.sets * this.ways);
    }
    if (entry) this.use(entry);
    return entry ? 'hit' : !wasSeen ? 'cold' : wasInShadow && this.sets > 1 ? 'conflict' : 'capacity';
  }

  oldestFirst(set) {
    const age = { lru: 'used', fifo: 'filled' }[this.replacement];
    return set.filter(Boolean).sort((a, b) => (age ? a[age] - b[age] : 0));
  }

  /** A tree's bit points away from whichever of its halves was used last. */
  treeVictim(set) {
    const lastUse = (from, count) => Math.max(0, ...set.lastUses.slice(from, from + count));
    let way = 0;
    for (let half = 2 ** Math.ceil(Math.log2(this.ways)) / 2; half >= 1; half /= 2) {
      if (way + half < this.ways && lastUse(way, half) > lastUse(way + half, half)) way += half;
    }
    return set[way];
  }

  use(entry) {
    const set = this.setOf(entry.line);
    entry.used = set.lastUses[set.indexOf(entry)] = ++this.time;
  }

  /** Leaves a free way in the line's set. */
  evict(line) {
    const set = this.setOf(line);
    if (set.includes(null)) return undefined;
    const choose = { random: () => set[this.random() % this.ways], plru: () => this.treeVictim(set) }[this.replacement];
    const victim = choose ? choose() : this.oldestFirst(set)[0];
    set[set.indexOf(victim)] = null;
    this.counts.evictions++;
    (this.model.evicted[this.name] ??= []).push(`0x${victim.line.toString(16)}`);
    return victim;
  }

  writeBack(entry) {
    if (!entry?.dirty) return;
    entry.dirty = false;
    this.counts.writebacks++;
    if (this.rules.writebacks === 'propagate') this.sendDown('write', entry.line, this.line);
  }

  sendDown(kind, address, size) {
    if (kind === 'write') this.counts.bytesOut += size;
    const below = this.model.cacheFor(kind, this.level);
    return below
      ? below.request(kind, address, size).flatMap(({ servers }) => servers)
      : [this.model.useMemory(kind, size)];
  }

  maintain({ operation, address, size }) {
    const everything = this.table.toReversed().flatMap((set) => this.oldestFirst(set));
    const entries =
      address === undefined ? everything : piecesOf(address, size, this.line).map(({ line }) => this.find(line));
    for (const entry of entries.filter(Boolean)) {
      if (operation === 'flush') this.writeBack(entry);
      else {
        this.setOf(entry.line)[this.setOf(entry.line).indexOf(entry)] = null;
        this.shadow = this.shadow.filter((line) => line !== entry.line);
      }
    }
    if (operation === 'invalidate' && address === undefined) Object.assign(this, { seen: new Set(), shadow: [] });
  }
}

class Model {
  constructor(config) {
    Object.assign(this, { config, rules: config.rules });
    this.caches = Object.entries(config.caches).map(([name, settings]) => new Cache(name, settings, this));
    this.reset();
  }

  reset() {
    for (const cache of this.caches) cache.counts = zeroCounts();
    this.memory = { reads: 0, writes: 0, bytesRead: 0, bytesWritten: 0 };
  }

  cacheFor(kind, underLevel = 0) {
    return this.caches.find(
      ({ level, holds }) => level > underLevel && holds !== (kind === 'fetch' ? 'data' : 'instructions'),
    );
  }

  useMemory(kind, size) {
    const [count, bytes, latency] =
      kind === 'write' ? ['writes', 'bytesWritten', 'writeLatency'] : ['reads', 'bytesRead', 'latency'];
    this.memory[count]++;
    this.memory[bytes] += size;
    this.cycles += this.config.memory[latency];
    return { name: 'memory', level: Infinity };
  }

  step(record) {
    Object.assign(this, { cycles: 0, evicted: {} });
    const { operation, address } = record;
    const size = this.rules.straddle === 'ignore' ? 1 : record.size;
    let accesses = [];
    let outcome = operation;
    if (operation === 'flush' || operation === 'invalidate') {
      for (const cache of this.caches) cache.maintain({ operation, address, size });
    } else {
      const kinds = operation === 'modify' ? this.rules.modify.split('-') : [operation];
      accesses = kinds.flatMap((kind) => this.cacheFor(kind)?.request(kind, address, size) ?? []);
      outcome =
        accesses.length === 0 ? 'skipped' : (accesses.find((access) => access.outcome !== 'hit')?.outcome ?? 'hit');
    }
    const farthest = accesses
      .flatMap(({ servers }) => servers)
      .sort((a, b) => a.level - b.level)
      .at(-1);
    return { outcome, servedBy: farthest?.name ?? null, cycles: this.cycles, evicted: this.evicted };
  }
}

/** `config` gives every key, with its caches from the top down. Returns the log, and the figures of the report. */
export function referenceRun(config, records) {
  const model = new Model(config);
  const log = records.map((record, index) => {
    if (index === config.warmup) model.reset();
    return model.step(record);
  });
  if (config.rules.flushAtEnd) model.step({ operation: 'flush' });
  if (records.length <= config.warmup) model.reset();

  const counted = log.slice(config.warmup);
  const having = (...outcomes) => counted.filter(({ outcome }) => outcomes.includes(outcome)).length;
  const instructions = records.slice(config.warmup).filter(({ operation }) => operation === 'fetch').length;
  const memoryCycles = counted.reduce((sum, { cycles }) => sum + cycles, 0);
  const report = {
    trace: {
      records: counted.length,
      instructions,
      skipped: having('skipped'),
      hits: having('hit'),
      misses: having('cold', 'capacity', 'conflict'),
    },
    caches: Object.fromEntries(model.caches.map(({ name, counts }) => [name, counts])),
    memory: model.memory,
    timing: { memoryCycles, cycles: memoryCycles + instructions },
  };
  return { log, report };
}
