import type { EngineExports, Pointer } from '../bridge/exports';
import type { Engine } from '../bridge/engine';
import { CoherenceTrait, NO_REQUEST } from '../codes/coherence';
import type { LineTables } from '../hierarchy/line-tables';
import { hasSubblocks, type Machine } from '../machine';
import { coherenceLineSize, coherentCaches, isExclusive } from '../topology';
import { Coherence, type Domain } from './coherence';
import type { Protocol } from './protocol';
import { protocolNamed } from './protocols';

/** Null if no line can be in two instances of a cache. The domains have no caches yet. */
export function createCoherence(engine: Engine, machine: Machine, tables: LineTables): Coherence | null {
  const { wasm } = engine;
  const lineSize = coherenceLineSize(machine);
  if (lineSize === 0) return null;

  const widths = [...new Set(coherentCaches(machine).map(({ sharedBy }) => sharedBy))].sort((a, b) => a - b);
  const groups = widths.flatMap((cores) =>
    Array.from({ length: Math.ceil(machine.coreIds.length / cores) }, (_, nth) => ({ firstCore: nth * cores, cores })),
  );

  const dataPath = machine.caches.filter(({ holds }) => holds !== 'instructions');
  const coherent = coherentCaches(machine);
  const fetchUnit = coherent.some(hasSubblocks) ? Math.max(...coherent.map(({ subblock }) => subblock)) : 0;
  const writerKeepsLine =
    fetchUnit === 0 &&
    dataPath.some(
      (spec, position) =>
        spec.sharedBy === widths[0] &&
        spec.line === lineSize &&
        spec.write === 'back' &&
        spec.writeAllocate &&
        (position === 0 || spec.inclusion === 'inclusive') &&
        dataPath.slice(0, position).every((upper) => upper.line === lineSize || upper.write === 'through'),
    );
  const firstShared = dataPath.find(({ sharedBy }) => sharedBy > widths[0]);
  const sharersSupply = firstShared !== undefined && isExclusive(firstShared);
  const protocol = protocolNamed(machine.coherence.protocol);
  const traits =
    (machine.coherence.by === 'snooping' ? CoherenceTrait.Broadcasts : 0) |
    (machine.rules.evict === 'before-fetch' ? CoherenceTrait.EvictsBeforeFetch : 0) |
    (writerKeepsLine ? CoherenceTrait.WriterKeepsLine : 0) |
    (sharersSupply ? CoherenceTrait.SharersSupply : 0);
  const lines = tables.tableFor(lineSize, machine.coreIds.length, 0);
  const pointer = wasm.newCoherence(lines, groups.length, lineSize, fetchUnit, traits);
  const domains = groups.map(({ firstCore, cores }, index): Domain => {
    const followsProtocol = cores === widths[0];
    return {
      index,
      firstCore,
      cores,
      followsProtocol,
      pointer: wasm.addDomain(pointer, firstCore, cores, followsProtocol),
    };
  });
  addRules(wasm, pointer, protocol);
  return new Coherence(engine, pointer, protocol, domains, lineSize);
}

function addRules(wasm: EngineExports, coherence: Pointer, { core, snoop }: Protocol): void {
  for (const { in: state, on, send = NO_REQUEST, to, ifShared } of core)
    wasm.addCoreRule(coherence, state, on === 'write', send, to, ifShared?.send ?? NO_REQUEST, ifShared?.to ?? to);
  for (const { in: state, on, to, supplies = false, writesBack = false } of snoop)
    wasm.addSnoopRule(coherence, state, on, to, supplies, writesBack);
}
