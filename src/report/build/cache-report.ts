import { costOf } from '../../analysis/cost';
import { ratio, sum } from '../../base/words';
import type { Cache } from '../../engine/cache';
import { Counter, RecordCounter } from '../../engine/codes/counters';
import { estimatesHitChances } from '../../engine/hit-chances';
import { Outcome } from '../../engine/result';
import type { Simulator } from '../../engine/simulator';
import { Operation } from '../../trace/records';
import type { CacheCounts, LookUpCounts, MissCounts, PrefetchCounts, Report } from '../report';

export const cacheReports = (simulator: Simulator): Report['caches'] =>
  reportsOf(simulator, simulator.hierarchy.instances, cacheCounts);

export const tlbReports = (simulator: Simulator): Report['tlbs'] =>
  reportsOf(simulator, simulator.translation.instances, lookUpCounts);

function reportsOf<Counts>(
  simulator: Simulator,
  all: readonly Cache[][],
  countsOf: (instances: readonly Cache[], simulator: Simulator) => Counts,
) {
  const reportOf = (instances: Cache[]) => ({
    ...countsOf(instances, simulator),
    cost: costOf(instances[0].spec, simulator.machine),
    instances: instances.map((instance) => countsOf([instance], simulator)),
  });
  return Object.fromEntries(all.map((instances) => [instances[0].spec.name, reportOf(instances)]));
}

const totalOf = (instances: readonly Cache[], counter: number) =>
  sum(instances.map(({ counters }) => counters[counter]));

const KINDS = [Operation.Fetch, Operation.Read, Operation.Write];

function lookUpCounts(instances: readonly Cache[], simulator: Simulator): LookUpCounts {
  const [accesses, misses] = [Counter.Accesses, Counter.Misses].map((first) =>
    sum(KINDS.map((kind) => totalOf(instances, first + kind))),
  );
  const cores = simulator.machine.coreIds.map((_, core) => core);
  const served = instances.flatMap(({ firstCore, spec }) => cores.slice(firstCore, firstCore + spec.sharedBy));
  const instructions = sum(served.map((core) => simulator.countersOf(core)[RecordCounter.Instructions]));
  return {
    accesses,
    hits: accesses - misses,
    misses,
    missRate: ratio(misses, accesses),
    mpki: ratio(1000 * misses, instructions),
    expectedMisses: estimatesHitChances(instances[0].spec) ? totalOf(instances, Counter.ExpectedMisses) : null,
    ...missCounts((outcome) => totalOf(instances, Counter.Classes + outcome)),
    evictions: totalOf(instances, Counter.Evictions),
  };
}

function cacheCounts(instances: readonly Cache[], simulator: Simulator): CacheCounts {
  const counts = lookUpCounts(instances, simulator);
  const [fetch, read, write] = KINDS.map((kind) => ({
    accesses: totalOf(instances, Counter.Accesses + kind),
    misses: totalOf(instances, Counter.Misses + kind),
  }));
  return {
    ...counts,
    fetch,
    read,
    write,
    writebacks: totalOf(instances, Counter.Writebacks),
    bytesIn: totalOf(instances, Counter.BytesIn),
    bytesOut: totalOf(instances, Counter.BytesOut),
    victimHits: totalOf(instances, Counter.VictimHits),
    prefetch: prefetchCounts(instances, counts.misses),
  };
}

function prefetchCounts(instances: readonly Cache[], misses: number): PrefetchCounts {
  const [fills, useful, causedMisses, preventedMisses] = [
    Counter.PrefetchFills,
    Counter.UsefulPrefetches,
    Counter.CausedMisses,
    Counter.PreventedMisses,
  ].map((counter) => totalOf(instances, counter));
  return {
    issued: totalOf(instances, Counter.PrefetchesIssued),
    fills,
    useful,
    unused: totalOf(instances, Counter.UnusedPrefetches),
    resident: sum(instances.map(({ residentPrefetches }) => residentPrefetches)),
    accuracy: ratio(useful, fills),
    coverage:
      instances[0].spec.prefetch === null ? null : ratio(preventedMisses, misses - causedMisses + preventedMisses),
    causedMisses,
    preventedMisses,
  };
}

export function missCounts(countOf: (outcome: Outcome) => number): MissCounts {
  const sharing = { true: countOf(Outcome.TrueSharing), false: countOf(Outcome.FalseSharing) };
  const classes = {
    cold: countOf(Outcome.Cold),
    capacity: countOf(Outcome.Capacity),
    conflict: countOf(Outcome.Conflict),
    coherence: sharing.true + sharing.false,
    inclusion: countOf(Outcome.Inclusion),
  };
  return { classes, sharing };
}
