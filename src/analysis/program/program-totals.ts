// Adds up the decoder's tallies by line, by caller and by region.
import { bestOf } from '../../base/arithmetic';
import { Outcome, Server } from '../../engine/result';
import type { SliceResults } from '../../engine/events/slice-results';
import type { CodeFrame } from '../../programs/debug/program-object';
import { UseField } from '../../programs/stream/codes';
import type { StreamDecoder } from '../../programs/stream/decoder';
import type { Segment } from '../../programs/stream/segment';
import { Operation } from '../../trace/records';
import { addTo, type Totals } from '../records/source-profile';

export interface FrameTotals extends Totals {
  frame: CodeFrame;
  /** Its misses, by the library's function that they went through. */
  byVia: Map<string, number>;
  /** Its fetches, by function. Optimised code may have a few instructions of a line in another's. */
  byFunction: Map<string, number>;
}

/** What one instruction did to a region of structs. */
export interface StructAccess {
  frame: CodeFrame;
  /** The indexes of the fields in which it started. */
  fields: number[];
  size: number;
  writes: boolean;
  misses: number;
}

export interface ProgramTotals {
  own: FrameTotals[];
  /** Empty unless asked for. */
  raw: FrameTotals[];
  /** `frame` is the call. */
  callers: (FrameTotals & { callee: CodeFrame })[];
  elsewhere: Totals;
  regions: Map<number, Totals & { structAccesses: StructAccess[] }>;
}

const noTotals = (): Totals => ({
  outcomes: Array<number>(Outcome.Skipped).fill(0),
  byServer: new Map(),
  byRegion: new Map(),
  fetches: 0,
  fetchMisses: 0,
  ticks: 0,
  modifies: 0,
  straddles: 0,
  fetchStraddles: 0,
});
const totalsOfFrame = (frame: CodeFrame): FrameTotals => ({
  ...noTotals(),
  frame: { ...frame },
  byVia: new Map(),
  byFunction: new Map(),
});

/** Values by a line of a file. A key made of both would take longer to hash than all else takes here. */
class ByLine<Value> {
  readonly values: Value[] = [];
  private readonly files = new Map<string, Map<number, Value>>();

  constructor(private readonly make: (frame: CodeFrame) => Value) {}

  at(frame: CodeFrame): Value {
    const lines = entryOf(this.files, frame.file, () => new Map<number, Value>());
    return entryOf(lines, frame.line, () => this.values[this.values.push(this.make(frame)) - 1]);
  }
}

function entryOf<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}

function bitsOf(low: number, high: number): number[] {
  const bits = [];
  for (let bit = 0; bit < 64; bit++) if (((bit < 32 ? low : high) >>> bit) & 1) bits.push(bit);
  return bits;
}

/** Where a step is counted. */
interface Targets {
  all: Totals[];
  line?: FrameTotals;
  via?: string;
  function?: string;
}

export function programTotals(
  decoder: StreamDecoder,
  { plainData, plainFetch }: Pick<SliceResults, 'plainData' | 'plainFetch'>,
  { caches, wantsRaw }: { caches: number; wantsRaw: boolean },
): ProgramTotals {
  const [own, raw] = [new ByLine(totalsOfFrame), new ByLine(totalsOfFrame)];
  /** By the call, and then by the function that it reached. */
  const callers = new ByLine(() => new Map<string, ProgramTotals['callers'][number]>());
  const regions: ProgramTotals['regions'] = new Map();
  const elsewhere = noTotals();
  const floats = new Float64Array(decoder.wasm.memory.buffer);
  const servers = [Server.Memory, Server.FirstCore, ...Array(caches).keys()];
  let segment: Segment;
  let targets: Targets[] = [];

  function chargedTargets(context: number, step: number): Targets {
    const { place, via, caller } = decoder.contexts.chargeOf(context, segment, step);
    if (!place) return { all: [elsewhere] };
    const callee = place.frame;
    const line = own.at(callee);
    if (!caller) return { all: [line], line, via, function: callee.function };
    const call = entryOf(callers.at(caller), callee.function, () => ({ ...totalsOfFrame(caller), callee }));
    return { all: [line, call], line, via, function: callee.function };
  }

  function withRaw(charged: Targets, step: number): Targets {
    const frame = wantsRaw ? segment.rawFrameAt(step) : undefined;
    return frame ? { ...charged, all: [...charged.all, raw.at(frame)] } : charged;
  }

  function addFetches({ all, line, function: name }: Targets, fetches: number): void {
    if (line) addTo(line.byFunction, name ?? '', fetches);
    for (let nth = 0; nth < all.length; nth++) {
      all[nth].fetches += fetches;
      all[nth].ticks += fetches * plainFetch.ticks;
    }
  }

  function onRuns(context: number, id: number, runs: number, fetches: number): void {
    segment = decoder.map.segments[id];
    // A system library's steps are all charged alike.
    const common = segment.mayBeOwn ? undefined : chargedTargets(context, 0);
    targets = common && !wantsRaw ? [common] : [];
    if (common && !wantsRaw) return addFetches(common, runs * fetches);
    for (let step = 0; step < segment.length; step++) {
      const isFetch = segment.operationAt(step) === Operation.Fetch;
      targets.push(isFetch || step === 0 ? withRaw(common ?? chargedTargets(context, step), step) : targets[step - 1]);
      if (isFetch) addFetches(targets[step], runs);
    }
  }

  /** `at` is where the use's `UseField`s start, or zero, where the memory is all zeros. */
  function addAccesses(totals: Totals, accesses: number, at: number, misses: number, region: number): void {
    const listedHits = floats[at + UseField.Outcomes + Outcome.Hit];
    const plainHits = accesses - misses - listedHits - floats[at + UseField.Outcomes + Outcome.Skipped];
    totals.outcomes[Outcome.Hit] += plainHits + listedHits;
    totals.ticks += floats[at + UseField.Ticks] + plainHits * plainData.ticks;
    totals.straddles += floats[at + UseField.Straddles];
    if (misses === 0) return;
    for (let outcome = Outcome.Cold; outcome < Outcome.Skipped; outcome++)
      totals.outcomes[outcome] += floats[at + UseField.Outcomes + outcome];
    for (let nth = 0; nth < servers.length; nth++) {
      const served = floats[at + UseField.ServedByMemory + nth];
      if (served > 0) addTo(totals.byServer, servers[nth], served);
    }
    if (region !== 0) addTo(totals.byRegion, region, misses);
  }

  /** `straddling` counts its runs if it crosses an edge, whether or not they were left out. */
  function addListedFetches(totals: Totals, straddling: number, at: number, misses: number): void {
    const served = misses + floats[at + UseField.Outcomes + Outcome.Hit];
    totals.fetchMisses += misses;
    const listed = floats[at + UseField.Straddles];
    const leftOut = plainFetch.splitLine > 0 ? Math.max(0, straddling - listed) : 0;
    totals.fetchStraddles += listed + leftOut;
    totals.ticks += floats[at + UseField.Ticks] + (leftOut - served) * plainFetch.ticks;
  }

  function onUse(step: number, region: number, accesses: number, pointer: number, low: number, high: number): void {
    const at = pointer >>> 3;
    let misses = 0;
    for (let outcome = Outcome.Cold; at !== 0 && outcome < Outcome.Skipped; outcome++)
      misses += floats[at + UseField.Outcomes + outcome];
    const operation = segment.operationAt(step);
    const { all, line, via } = targets[Math.min(step, targets.length - 1)];
    for (let nth = 0; nth < all.length; nth++) {
      if (operation === Operation.Fetch) addListedFetches(all[nth], accesses, at, misses);
      else addAccesses(all[nth], accesses, at, misses, region);
      if (operation === Operation.Modify) all[nth].modifies += accesses;
    }
    if (operation === Operation.Fetch) return;
    if (line && via !== undefined && misses > 0) addTo(line.byVia, via, misses);
    if (region === 0) return;
    const inRegion = regions.get(region) ?? entryOf(regions, region, () => ({ ...noTotals(), structAccesses: [] }));
    addAccesses(inRegion, accesses, at, misses, 0);
    if (!line || (low | high) === 0) return;
    const writes = operation !== Operation.Read;
    inRegion.structAccesses.push({
      frame: line.frame,
      fields: bitsOf(low, high),
      size: segment.sizeAt(step),
      misses,
      writes,
    });
  }

  decoder.visit({ onRuns, onUse });
  for (const { frame, byFunction } of own.values)
    frame.function = bestOf(byFunction, ([, fetches]) => fetches)?.[0] ?? frame.function;
  return {
    own: own.values,
    raw: raw.values,
    callers: callers.values.flatMap((calls) => [...calls.values()]),
    elsewhere,
    regions,
  };
}
