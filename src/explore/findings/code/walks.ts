// A walk is a loop's way through one array at a constant stride, whatever the compiler made of the loop.
import { bestOf } from '../../../base/arithmetic';
import { Most } from '../../../base/most';
import type { SourcePlace } from '../../../report/report';
import { NO_SITE, type Sample } from './sample';

/** Of an instruction's steps, the share that must be alike. */
const STEADY_SHARE = 0.75;
const LEAST_STEPS = 16;
/** Accesses in one iteration are of one array if they are no more than this many steps apart. */
const NEAR_STEPS = 2;

export interface Walk {
  /** For each core, the records of the instruction that stands for the walk. */
  streams: Int32Array[];
  /** From one of those records to the next. Unrolling multiplies it. */
  step: number;
  /** From one iteration of the source's loop to the next. It has the sign of `step`. */
  stride: number;
  /** By site: 1 for every instruction that takes part. */
  hasSite: Uint8Array;
  /** A record in the midst of the walk. */
  record: number;
}

export const modulo = (value: number, divisor: number): number => ((value % divisor) + divisor) % divisor;

/** The records of each core that ran a site. */
function streamsOf(sample: Sample, site: number): Int32Array[] {
  const { cores } = sample;
  const records = sample.recordsAt(site);
  const counts = new Int32Array(Most.Cores);
  for (let nth = 0; nth < records.length; nth++) counts[cores[records[nth]]]++;
  if (counts.includes(records.length)) return [records];
  const streams = Array.from(counts, (count) => new Int32Array(count));
  for (let nth = records.length - 1; nth >= 0; nth--)
    streams[cores[records[nth]]][--counts[cores[records[nth]]]] = records[nth];
  return streams.filter(({ length }) => length > 0);
}

/** The step that most of a stream takes, by Boyer and Moore's vote, and a place where it is taken thrice in a row. */
function steadyStepOf(sample: Sample, stream: Int32Array): { step: number; at: number } | undefined {
  const stepAt = (nth: number) => sample.addressOf(stream[nth + 1]) - sample.addressOf(stream[nth]);
  const steps = stream.length - 1;
  let step = 0;
  let lead = 0;
  let alike = 0;
  for (let nth = 0; nth < steps; nth++) {
    if (lead === 0) step = stepAt(nth);
    lead += stepAt(nth) === step ? 1 : -1;
  }
  if (step === 0) return undefined;
  for (let nth = 0; nth < steps; nth++) if (stepAt(nth) === step) alike++;
  if (alike < Math.max(LEAST_STEPS, STEADY_SHARE * steps)) return undefined;
  for (let at = steps >> 1; at + 2 < steps; at++)
    if (stepAt(at) === step && stepAt(at + 1) === step && stepAt(at + 2) === step) return { step, at };
  return undefined;
}

/** The first address of each instruction that the core of record `from` runs before record `to`. */
export function addressesBetween(sample: Sample, from: number, to: number): Map<number, number> {
  const { sites, cores } = sample;
  const addresses = new Map<number, number>();
  for (let record = from; record < to; record++)
    if (cores[record] === cores[from] && sites[record] !== NO_SITE && !addresses.has(sites[record]))
      addresses.set(sites[record], sample.addressOf(record));
  return addresses;
}

/**
 * A loop that is unrolled n times repeats its offsets n times within a step. Undefined if only some of them repeat, as the
 * stride is then in doubt.
 */
function copiesIn(offsets: Set<number>, step: number): number | undefined {
  for (let copies = offsets.size; copies > 1; copies--) {
    const stride = step / copies;
    if (!Number.isInteger(stride)) continue;
    const repeats = (offset: number) =>
      Array.from({ length: copies }).every((_, copy) => offsets.has((offset + copy * stride) % step));
    if ([...offsets].some(repeats)) return [...offsets].every(repeats) ? copies : undefined;
  }
  return 1;
}

/** The walks that a line's instructions take part in. */
export function walksOf(sample: Sample, place: SourcePlace): Walk[] {
  const steadies = sample
    .sitesOf(place)
    .flatMap((site) => {
      const streams = streamsOf(sample, site);
      const stream = bestOf(streams, ({ length }) => length);
      const steady = stream && steadyStepOf(sample, stream);
      return steady ? [{ site, streams, stream, ...steady }] : [];
    })
    .sort((a, b) => b.stream.length - a.stream.length);
  const longest = steadies.find(({ stream, step }) => Math.abs(step) > sample.sizes[stream[0]])?.stream.length ?? 0;
  const seen = new Uint8Array(sample.instructions.end);
  return steadies.flatMap(({ site: own, streams, stream, step, at }) => {
    // What runs far less often than another strided access is the remainder of an unrolled loop, or outside the inner loop.
    if (seen[own] || 4 * stream.length < longest) return [];
    const [record, span] = [stream[at + 1], Math.abs(step)];
    const origin = sample.addressOf(record);
    const earlier = addressesBetween(sample, stream[at], record);
    const members = [...addressesBetween(sample, record, stream[at + 2])].filter(
      ([site, address]) => earlier.get(site) === address - step && Math.abs(address - origin) <= NEAR_STEPS * span,
    );
    const hasSite = new Uint8Array(seen.length);
    for (const [site] of members) hasSite[site] = seen[site] = 1;
    const copies = copiesIn(new Set(members.map(([, address]) => modulo(address - origin, span))), span);
    return copies === undefined ? [] : [{ streams, step, stride: step / copies, hasSite, record }];
  });
}

/** Whether one walk takes a step between two steps of the other. */
export function areInOneLoop({ streams }: Walk, other: Walk): boolean {
  const stream = other.streams.find((each) => each.includes(other.record)) ?? other.streams[0];
  const next = stream[stream.indexOf(other.record) + 1];
  return streams.some((each) => each.some((record) => record >= other.record && record < next));
}
