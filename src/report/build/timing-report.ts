import { ratio, sum } from '../../base/words';
import { cachesAndTlbs, type Machine } from '../../engine/machine';
import type { Ledger } from '../../timing/ledger';
import type { BankCounts, TimingStatistics, WaitCounts } from '../../timing/statistics';
import { pipelineReport } from './pipeline-report';
import type { Report, TimingReport } from '../report';

const NO_WAITS: WaitCounts = {
  merges: 0,
  latePrefetches: 0,
  mshrStalls: 0,
  bankConflicts: 0,
  arbiterStalls: 0,
  bufferStalls: 0,
  bufferHits: 0,
};

export function timingReport(
  clock: { ledger: Ledger; statistics(): TimingStatistics | null },
  machine: Machine,
  records: number,
  memory: Report['memory'],
): TimingReport {
  const { ledger } = clock;
  const parts = ledger.cyclesOfParts().map((cycles, place) => ({ name: ledger.names[ledger.listed[place]], cycles }));
  const memoryCycles = sum(parts.map(({ cycles }) => cycles));
  const cycles = Math.max(...machine.coreIds.map((_, core) => ledger.cyclesOf(core)));
  const hertz = machine.core.clock;
  const nanoseconds = hertz === null ? null : (cycles * 1e9) / hertz;
  const bytes = memory.bytesRead + memory.bytesWritten;
  const statistics = clock.statistics();
  // Buffers and prefetches may move bytes after the last record is done.
  const busyCycles = Math.max(cycles, ledger.inCycles(statistics?.busyTicks ?? 0));
  const waitsOf = (index: number) => statistics?.cacheWaits[index] ?? { ...NO_WAITS };
  const dram = statistics?.dramBanks;
  const spec = machine.core.pipeline;
  return {
    model: machine.core.model,
    insteadOf: machine.core.insteadOf,
    pipeline:
      (spec && statistics?.pipeline && pipelineReport(statistics.pipeline, spec, ledger.instructionsByCore[0])) ??
      undefined,
    memoryCycles,
    cycles,
    averageAccessTime: ratio(memoryCycles, records),
    parts,
    clock: hertz,
    nanoseconds,
    bandwidth: {
      bytesPerCycle: ratio(bytes, busyCycles),
      gigabytesPerSecond: ratio(bytes, hertz === null ? 0 : (busyCycles * 1e9) / hertz),
    },
    waits: {
      ...Object.fromEntries(cachesAndTlbs(machine).map(({ name }, index) => [name, waitsOf(index)])),
      memory: statistics?.memoryWaits ?? { ...NO_WAITS },
    },
    storeBufferStalls: statistics?.storeBufferStalls ?? 0,
    samePageHits: statistics?.samePageHits ?? 0,
    dram: dram ? dramReport(dram) : null,
  };
}

function dramReport(banks: BankCounts[]): TimingReport['dram'] {
  const total = (count: keyof BankCounts) => sum(banks.map((bank) => bank[count]));
  return {
    rowHits: total('rowHits'),
    closedRows: total('closedRows'),
    rowConflicts: total('rowConflicts'),
    refreshes: total('refreshes'),
    banks,
  };
}
