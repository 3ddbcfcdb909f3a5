// Each policy of docs/model.md, as plainly as it can be said. A set is an array of entries, and holds its own state.

/** The generator that docs/model.md specifies. */
export function randomNumbers(seed) {
  let counter = BigInt(seed);
  const mix = (bits, shift, factor) => ((bits ^ (bits >> shift)) * factor) & 0xffffffffn;
  return () => {
    counter = (counter + 0x9e3779b9n) & 0xffffffffn;
    return Number(mix(mix(mix(counter, 16n, 0x85ebca6bn), 13n, 0xc2b2ae35n), 16n, 1n));
  };
}

const waysOf = (set) => [...set.keys()];
const isOpen = (set, way) => !set[way]?.isLocked;
const openWays = (set) => waysOf(set).filter((way) => isOpen(set, way));
/** The first of the ways with the least score. */
const least = (ways, scoreOf) => ways.reduce((best, way) => (scoreOf(way) < scoreOf(best) ? way : best));
const roundFrom = (set, start) =>
  waysOf(set)
    .map((step) => (start + step) % set.length)
    .filter((way) => isOpen(set, way));
const byWay = (set, name) => (set[name] ??= Array(set.length).fill(0));

function drawOtherThan(cache, set, spared) {
  for (;;) {
    const way = cache.random() % set.length;
    if (way !== spared && isOpen(set, way)) return way;
  }
}

/** A tree's bit points away from whichever of its halves was used last. */
function treeVictim(set) {
  const lastUse = (from, count) => Math.max(0, ...byWay(set, 'lastUses').slice(from, from + count));
  const hasOpen = (from, count) => openWays(set).some((way) => way >= from && way < from + count);
  let way = 0;
  for (let half = 2 ** Math.ceil(Math.log2(set.length)) / 2; half >= 1; half /= 2) {
    const prefersRight = lastUse(way, half) > lastUse(way + half, half);
    if (hasOpen(way + half, half) && (prefersRight || !hasOpen(way, half))) way += half;
  }
  return way;
}

function setBit(set, way) {
  byWay(set, 'bits')[way] = 1;
  if (openWays(set).every((other) => set.bits[other] === 1))
    set.bits = waysOf(set).map((other) => Number(other === way));
}

const pointAfter = (set, way) => (set.pointer = way + 1);

const countingFifo = (ceiling) => ({
  hit: (set, way) => (set[way].count = Math.min(ceiling, set[way].count + 1)),
  fill(set, way) {
    for (const entry of set.filter(Boolean)) entry.count = Math.max(0, entry.count - 1);
    set[way].count = 0;
    pointAfter(set, way);
  },
  victim: (set) => least(roundFrom(set, set.pointer), (way) => set[way].count),
});

const rrip = (ageOfFill) => ({
  hit: (set, way) => (set[way].age = 0),
  fill: (set, way, cache) => (set[way].age = ageOfFill(cache, set)),
  victim(set) {
    while (!openWays(set).some((way) => set[way].age >= 3)) for (const entry of set) entry.age++;
    return openWays(set).find((way) => set[way].age >= 3);
  },
});

const bimodalAge = (cache) => (cache.random() % 32 === 0 ? 2 : 3);

function duelledAge(cache, set) {
  const place = cache.table.indexOf(set) % Math.max(4, Math.floor(cache.sets / 32));
  cache.selector = Math.max(0, Math.min(1023, (cache.selector ?? 511) + ([1, -1][place] ?? 0)));
  return place === 1 || (place > 1 && cache.selector >= 512) ? bimodalAge(cache) : 2;
}

/** x^n times the seed, modulo the polynomial. */
function register({ seed, asked }) {
  const polynomial = [32, 7, 5, 3, 2, 1, 0].reduce((bits, power) => bits | (1n << BigInt(power)), 0n);
  return Number(asked.reduce((bits) => (bits >> 31n ? (bits << 1n) ^ polynomial : bits << 1n), BigInt(seed || 1)));
}

function nextUse({ model, name, asked }, line) {
  const index = model.futures[name]?.indexOf(line, asked.length) ?? -1;
  return index < 0 ? Infinity : index;
}

export const POLICIES = {
  lru: { victim: (set) => least(openWays(set), (way) => set[way].used) },
  mru: { victim: (set) => least(openWays(set), (way) => -set[way].used) },
  fifo: { victim: (set) => least(openWays(set), (way) => set[way].filled) },
  lfu: { victim: (set) => least(openWays(set), (way) => set[way].uses * 1e9 + set[way].used) },
  plru: { victim: treeVictim },
  'bit-plru': {
    hit: (set, way) => set.bits[way] === 1 || setBit(set, way),
    fill: setBit,
    victim: (set) => least(openWays(set), (way) => set.bits[way]),
  },
  'mh-fifo': {
    hit: (set, way) => way === roundFrom(set, set.pointer)[0] && pointAfter(set, way),
    fill: pointAfter,
    victim: (set) => roundFrom(set, set.pointer)[0],
  },
  'sh-fifo': countingFifo(1),
  'cb-fifo': countingFifo(3),
  srrip: rrip(() => 2),
  brrip: rrip(bimodalAge),
  drrip: rrip(duelledAge),
  random: { victim: (set, cache) => drawOtherThan(cache, set) },
  nmru: {
    victim: (set, cache) =>
      openWays(set).length === 1 && openWays(set)[0] === set.lastWay
        ? set.lastWay
        : drawOtherThan(cache, set, set.lastWay),
  },
  'round-robin': {
    victim(set, cache) {
      const [way] = roundFrom(set, cache.pointer ?? 0);
      pointAfter(cache, way);
      return way;
    },
  },
  lfsr: { victim: (set, cache) => roundFrom(set, register(cache))[0] },
  opt: { victim: (set, cache) => least(openWays(set), (way) => -nextUse(cache, set[way].line)) },
};

/** What every policy may go by. */
export function noteUse(cache, set, way, isFill) {
  const entry = set[way];
  entry.used = byWay(set, 'lastUses')[way] = ++cache.time;
  entry.uses = isFill ? 1 : entry.uses + 1;
  if (isFill) entry.filled = cache.time;
  set.lastWay = way;
  POLICIES[cache.replacement][isFill ? 'fill' : 'hit']?.(set, way, cache);
}
