// The policies that wasm/engine/replacement has the rules of: their names, their cost, and their state in words.
import { formatCount } from '../../base/words';
import { PolicyCode, Width } from '../codes/settings';
import { bitsToName, GENERATOR_BITS, stackBits } from './cost';
import { type CompiledPolicy, eachWay, type SetState } from './policy';

const digits = (values: number[]): SetState => ({ ways: values.map(String) });
const pointer = ([way]: number[]): SetState => ({ set: `→ way ${way}` });
const pointerAndCounts = (numbers: number[]): SetState => ({ ...pointer(numbers), ...digits(numbers.slice(1)) });

function ranks(newestFirst: number[]): SetState {
  const ways = new Array<string>(newestFirst.length);
  newestFirst.forEach((way, rank) => (ways[way] = `#${rank + 1}`));
  return { ways };
}

function treeLevels(bits: number[]): string {
  const levels = [];
  for (let first = 1; first <= bits.length; first *= 2) levels.push(bits.slice(first - 1, 2 * first - 1).join(''));
  return levels.join(' ');
}

const lru: CompiledPolicy = {
  name: 'lru',
  code: PolicyCode.Lru,
  evicts: 'the least recently used line',
  stateKey: '#1 was used last',
  mergesHits: 'between-misses',
  stateBits: stackBits,
  describe: ranks,
};

const plru: CompiledPolicy = {
  name: 'plru',
  code: PolicyCode.Plru,
  evicts: 'the line that a tree of bits leads to; each use turns the bits away from its line',
  stateKey: 'the tree, a level at a time from its root; 0 leads left',
  mergesHits: 'between-misses',
  stateBits: (sets, ways) => sets * (ways - 1),
  describe: (bits) => ({ set: treeLevels(bits) }),
};

const bitPlru: CompiledPolicy = {
  name: 'bit-plru',
  code: PolicyCode.BitPlru,
  evicts: "the lowest way whose bit is clear; a use sets its way's bit, and setting the last clears the others",
  stateKey: '1 has been used lately',
  mergesHits: 'repeats',
  stateBits: (sets, ways) => sets * ways,
  describe: digits,
};

const mru: CompiledPolicy = {
  name: 'mru',
  code: PolicyCode.Mru,
  evicts: 'the most recently used line, which suits a loop that is too large to fit',
  stateKey: '#1 was used last',
  mergesHits: 'between-misses',
  stateBits: (sets, ways) => sets * bitsToName(ways),
  describe: ranks,
};

const lfu: CompiledPolicy = {
  name: 'lfu',
  code: PolicyCode.Lfu,
  evicts: 'the line with the fewest uses since its fill, and of those the least recently used',
  stateKey: '×3 has been used three times',
  mergesHits: 'between-misses',
  stateBits: (sets, ways) => stackBits(sets, ways) + 32 * sets * ways,
  describe: (uses) => ({ ways: uses.map((count) => `×${formatCount(count)}`) }),
};

const fifo: CompiledPolicy = {
  name: 'fifo',
  code: PolicyCode.Fifo,
  evicts: 'the line that was filled first',
  stateKey: '#1 was filled last',
  mergesHits: 'between-misses',
  stateBits: (sets, ways) => sets * bitsToName(ways),
  describe: ranks,
};

const mhFifo: CompiledPolicy = {
  name: 'mh-fifo',
  code: PolicyCode.MoveOnHitFifo,
  evicts: 'the way at a FIFO pointer, which a hit on that way moves on (move-on-hit)',
  stateKey: '→ the FIFO pointer',
  mergesHits: 'repeats',
  stateBits: (sets, ways) => sets * bitsToName(ways),
  describe: pointer,
};

const shFifo: CompiledPolicy = {
  name: 'sh-fifo',
  code: PolicyCode.SetOnHitFifo,
  evicts: "the first way from a FIFO pointer with no hit since the set's last fill (set-on-hit)",
  stateKey: '→ the FIFO pointer; 1 has had a hit since the last fill',
  mergesHits: 'between-misses',
  stateBits: (sets, ways) => sets * (bitsToName(ways) + ways),
  describe: pointerAndCounts,
};

const cbFifo: CompiledPolicy = {
  name: 'cb-fifo',
  code: PolicyCode.CounterBasedFifo,
  evicts: 'the first way from a FIFO pointer with the smallest 2-bit count of hits (counter-based)',
  stateKey: '→ the FIFO pointer; 0 to 3 count hits, and fall at each fill',
  mergesHits: 'between-misses',
  stateBits: (sets, ways) => sets * (bitsToName(ways) + 2 * ways),
  describe: pointerAndCounts,
};

const srrip = {
  name: 'srrip',
  code: PolicyCode.Srrip,
  evicts: 'the lowest way at age 3, ageing all until one is; a fill enters at 2 and a hit goes to 0',
  stateKey: '0 is expected again soonest, and 3 latest',
  mergesHits: 'between-misses',
  stateBits: (sets, ways) => 2 * sets * ways,
  describe: digits,
} satisfies CompiledPolicy;

const brrip = {
  ...srrip,
  name: 'brrip',
  code: PolicyCode.Brrip,
  evicts: 'as `srrip` does, but 31 fills in 32 enter at 3, which keeps part of a loop that is too large',
  stateBits: (sets, ways) => srrip.stateBits(sets, ways) + GENERATOR_BITS,
} satisfies CompiledPolicy;

const drrip: CompiledPolicy = {
  ...brrip,
  name: 'drrip',
  code: PolicyCode.Drrip,
  evicts: 'as `srrip` or `brrip` does, whichever misses less in a few leading sets',
  stateBits: (sets, ways) => brrip.stateBits(sets, ways) + Width.SelectorBits,
  describe: ([leads, isBimodal, ...predictions]) => ({
    ...digits(predictions),
    set: `${leads ? 'leads' : 'follows'} ${isBimodal ? 'BRRIP' : 'SRRIP'}`,
  }),
};

const random: CompiledPolicy = {
  name: 'random',
  code: PolicyCode.Random,
  evicts: 'any line with equal chance, drawn from `seed`',
  mergesHits: 'between-misses',
  stateBits: () => GENERATOR_BITS,
};

const nmru: CompiledPolicy = {
  name: 'nmru',
  code: PolicyCode.Nmru,
  evicts: 'any line but the most recently used, drawn from `seed`',
  stateKey: '#1 was used last',
  mergesHits: 'between-misses',
  stateBits: (sets, ways) => sets * bitsToName(ways) + GENERATOR_BITS,
  describe: ([last], ways) => eachWay(ways, (way) => (way === last ? '#1' : '')),
};

const roundRobin: CompiledPolicy = {
  name: 'round-robin',
  code: PolicyCode.RoundRobin,
  evicts: 'the way at one pointer for the whole cache, which each eviction moves on',
  stateKey: '→ the pointer that all sets share',
  mergesHits: 'between-misses',
  stateBits: (_sets, ways) => bitsToName(ways),
  describe: pointer,
};

const lfsr: CompiledPolicy = {
  name: 'lfsr',
  code: PolicyCode.Lfsr,
  hearsAccesses: true,
  evicts: 'the way in the low bits of a 32-bit shift register, which starts at `seed` and steps at every access',
  stateKey: "… the register's low bits",
  mergesHits: 'between-misses',
  stateBits: () => 32,
  describe: ([register]) => ({ set: `…${(register & 0xff).toString(2).padStart(8, '0')}` }),
};

export const COMPILED_POLICIES: CompiledPolicy[] = [
  lru,
  plru,
  bitPlru,
  mru,
  lfu,
  fifo,
  mhFifo,
  shFifo,
  cbFifo,
  srrip,
  brrip,
  drrip,
  random,
  nmru,
  roundRobin,
  lfsr,
];
