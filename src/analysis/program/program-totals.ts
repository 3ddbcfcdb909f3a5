// Adds up the decoder's tallies by line, by caller and by region.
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
  ...{
    byServer: new Map(),
    byRegion: new Map(),
    fetches: 0,
    fetchMisses: 0,
    ticks: 0,
    modifies: 0,
    straddles: 0,
    fetchStraddles: 0,
  },
});
const totalsOfFrame = (frame: CodeFrame): FrameTotals => ({ ...noTotals(), frame, byVia: new Map() });
const keyOf = ({ file, line }: CodeFrame) => `${line} ${file}`;

function entryOf<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  const value = map.get(key) ?? make();
  map.set(key, value);
  return value;
}

const bitsOf = (low: number, high: number) =>
  Array.from({ length: 64 }, (_, bit) => bit).filter((bit) => ((bit < 32 ? low : high) >>> bit) & 1);

/** Where a step is counted. */
interface Targets {
  all: Totals[];
  line?: FrameTotals;
  via?: string;
}

export function programTotals(
  decoder: StreamDecoder,
  { plainData, plainFetch }: SliceResults,
  { caches, wantsRaw }: { caches: number; wantsRaw: boolean },
): ProgramTotals {
  const [own, raw] = [new Map<string, FrameTotals>(), new Map<string, FrameTotals>()];
  const callers = new Map<string, ProgramTotals['callers'][number]>();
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
    const line = entryOf(own, keyOf(callee), () => totalsOfFrame(callee));
    if (!caller) return { all: [line], line, via };
    const call = entryOf(callers, `${callee.function} ${keyOf(caller)}`, () => ({ ...totalsOfFrame(caller), callee }));
    return { all: [line, call], line, via };
  }

  function withRaw(charged: Targets, step: number): Targets {
    const frame = wantsRaw ? segment.rawFrameAt(step) : undefined;
    return frame
      ? { ...charged, all: [...charged.all, entryOf(raw, keyOf(frame), () => totalsOfFrame(frame))] }
      : charged;
  }

  function onRuns(context: number, id: number, runs: number): void {
    segment = decoder.map.segments[id];
    targets = [];
    // A system library's steps are all charged alike.
    const common = segment.mayBeOwn ? undefined : chargedTargets(context, 0);
    for (let step = 0; step < segment.length; step++) {
      const isFetch = segment.operationAt(step) === Operation.Fetch;
      targets.push(isFetch || step === 0 ? withRaw(common ?? chargedTargets(context, step), step) : targets[step - 1]);
      if (!isFetch) continue;
      for (const totals of targets[step].all) {
        totals.fetches += runs;
        totals.ticks += runs * plainFetch.ticks;
      }
    }
  }

  function onUse(step: number, region: number, accesses: number, pointer: number, low: number, high: number): void {
    const at = (field: number) => (pointer === 0 ? 0 : floats[(pointer >>> 3) + field]);
    let misses = 0;
    for (let outcome = Outcome.Cold; outcome < Outcome.Skipped; outcome++) misses += at(UseField.Outcomes + outcome);
    const served = misses + at(UseField.Outcomes + Outcome.Hit);
    const operation = segment.operationAt(step);
    const { all, line, via } = targets[step];
    if (operation === Operation.Fetch) {
      for (const totals of all) {
        totals.fetchMisses += misses;
        totals.fetchStraddles += at(UseField.Straddles);
        totals.ticks += at(UseField.Ticks) - served * plainFetch.ticks;
      }
      return;
    }
    const plainHits = accesses - served - at(UseField.Outcomes + Outcome.Skipped);
    const inRegion = region === 0 ? undefined : entryOf(regions, region, () => ({ ...noTotals(), structAccesses: [] }));
    for (const totals of inRegion ? [...all, inRegion] : all) {
      totals.outcomes[Outcome.Hit] += plainHits + served - misses;
      totals.ticks += at(UseField.Ticks) + plainHits * plainData.ticks;
      if (operation === Operation.Modify) totals.modifies += accesses;
      totals.straddles += at(UseField.Straddles);
      if (misses === 0) continue;
      for (let outcome = Outcome.Cold; outcome < Outcome.Skipped; outcome++)
        totals.outcomes[outcome] += at(UseField.Outcomes + outcome);
      servers.forEach(
        (server, nth) =>
          at(UseField.ServedByMemory + nth) > 0 && addTo(totals.byServer, server, at(UseField.ServedByMemory + nth)),
      );
      if (inRegion) addTo(totals.byRegion, region, misses);
    }
    if (line && via !== undefined && misses > 0) addTo(line.byVia, via, misses);
    if (line && (low | high) !== 0) {
      const access = { frame: line.frame, fields: bitsOf(low, high), size: segment.sizeAt(step), misses };
      inRegion?.structAccesses.push({ ...access, writes: operation !== Operation.Read });
    }
  }

  decoder.visit({ onRuns, onUse });
  return { own: [...own.values()], raw: [...raw.values()], callers: [...callers.values()], elsewhere, regions };
}
