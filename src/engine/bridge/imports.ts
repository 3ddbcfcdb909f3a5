// The other side of wasm/engine/host: what the engine's calls for a clock and a tracer become.
import type { Cache } from '../cache';
import type { Domain } from '../coherence/coherence';
import type { Lines } from '../events/cache-view';
import type { EventClock } from '../events/clock';
import type { Tracer, Transaction } from '../events/tracer';

type Imports = Record<string, (...values: number[]) => unknown>;

/** The engine calls these only if the clock times records later. `caches` is by id. */
export function schedulerImports(clock: EventClock, caches: Cache[]): Imports {
  return {
    lookUp: (cache, line, isMiss) => clock.lookUp(caches[cache], line, isMiss !== 0),
    beginRequest: (cache, kind, high, low, size) => clock.beginRequest(caches[cache], kind, high, low, size),
    endRequest: () => clock.endRequest(),
    coherence: () => clock.coherence(),
    memory: (kind, high, low, size) => clock.memory(kind, high, low, size),
    beginPrefetch: (cache) => clock.beginPrefetch(caches[cache]),
    endPrefetch: () => clock.endPrefetch(),
    beginWalk: () => clock.beginWalk(),
    endWalk: () => clock.endWalk(),
    endRecord: (core, record) => clock.endRecord(core, record),
  };
}

/** What a tracer is told about. It is given for as long as the engine is traced. */
export interface Tracing {
  tracer: Tracer;
  domains: Domain[];
  lines: Lines;
}

export function tracerImports(tracing: () => Tracing, caches: Cache[]): Imports {
  const tracer = () => tracing().tracer;
  const domainAt = (index: number) => tracing().domains[index];
  let transaction: Transaction = { core: 0, high: 0, low: 0 };
  return {
    lookUp: (cache, kind, line, outcome) => tracer().lookUp(caches[cache], kind, line, outcome),
    fill: (cache, line, slot) => tracer().fill(caches[cache], line, slot),
    store: (cache, high, low, size) => tracer().store(caches[cache], high, low, size),
    evict: (cache, slot) => tracer().evict(caches[cache], slot),
    lose: (cache, slot, loss) => tracer().lose(caches[cache], slot, loss),
    send: (cache, high, low, size, cause) => tracer().send(caches[cache], high, low, size, cause),
    arrived: () => tracer().arrived(),
    memory: (kind, high, low, size) => tracer().memory(kind, high, low, size),
    setAside: (cache, slot) => tracer().setAside(caches[cache], slot),
    recall: (cache, slot) => tracer().recall(caches[cache], slot),
    validate: (cache, high, low, size) => tracer().validate(caches[cache], high, low, size),
    prefetch: (cache, high, low, outcome) => tracer().prefetch(caches[cache], high, low, outcome),
    buffer: (cache, high, low, event) => tracer().buffer(caches[cache], high, low, event),
    walk: (high, low) => tracer().walk(high, low),
    endAside: () => tracer().endAside(),
    begin: (core, high, low) => tracer().begin((transaction = { core, high, low })),
    request: (request) => tracer().request(request, transaction),
    probe: (domain, request) => tracer().probe(domainAt(domain), request, transaction),
    supply: (domain) => tracer().supply(domainAt(domain), transaction),
    transfer: (domain) => tracer().transfer(domainAt(domain), transaction),
    stateChange(domain, entry, from, to) {
      const { lines } = tracing();
      tracer().stateChange(domainAt(domain), lines.highOf(entry), lines.lowOf(entry), from, to);
    },
  };
}
