import { ratio, sum } from '../../base/words';
import { cachesAndTlbs, type Machine } from '../../engine/machine';
import type { TimingModel } from '../../timing';
import { RowState } from '../../timing/dram/channel';
import { BankCount, type Dram } from '../../timing/dram/dram';
import { ScheduledClock } from '../../timing/scheduled/clock';
import { type Station, Wait } from '../../timing/scheduled/station';
import { pipelineReport } from './pipeline-report';
import type { BankReport, Report, TimingReport, WaitReport } from '../report';

export function timingReport(
  clock: TimingModel,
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
  const scheduler = clock instanceof ScheduledClock ? clock.scheduler : undefined;
  // Buffers and prefetches may move bytes after the last record is done.
  const busyCycles = Math.max(cycles, scheduler ? ledger.inCycles(scheduler.queue.now - scheduler.origin) : 0);
  const waitsOf = (index: number) => waitReport(scheduler?.stations.instances[index] ?? []);
  const dram = scheduler?.memory.dram;
  const spec = machine.core.pipeline;
  return {
    model: machine.core.model,
    insteadOf: machine.core.insteadOf,
    pipeline:
      (spec && scheduler?.pipeline && pipelineReport(scheduler.pipeline, spec, ledger.instructionsByCore[0])) ??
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
      memory: waitReport(scheduler ? [scheduler.stations.memory] : []),
    },
    storeBufferStalls: scheduler?.storeStalls ?? 0,
    samePageHits: scheduler?.memory.samePageHits ?? 0,
    dram: dram ? dramReport(dram) : null,
  };
}

function waitReport(stations: Station[]): WaitReport {
  const total = (wait: Wait) => sum(stations.map(({ waits }) => waits[wait]));
  return {
    merges: total(Wait.Merges),
    latePrefetches: total(Wait.LatePrefetches),
    mshrStalls: total(Wait.MshrStalls),
    bankConflicts: total(Wait.BankConflicts),
    arbiterStalls: total(Wait.ArbiterStalls),
    bufferStalls: total(Wait.BufferStalls),
    bufferHits: total(Wait.BufferHits),
  };
}

function dramReport({ counts }: Dram): TimingReport['dram'] {
  const all = Array.from({ length: counts.length / BankCount.Width }, (_, bank) => bank);
  const reportOf = (banks: number[]): BankReport => {
    const total = (count: number) => sum(banks.map((bank) => counts[bank * BankCount.Width + count]));
    return {
      rowHits: total(RowState.Hit),
      closedRows: total(RowState.Closed),
      rowConflicts: total(RowState.Conflict),
      refreshes: total(BankCount.Refreshes),
    };
  };
  return { ...reportOf(all), banks: all.map((bank) => reportOf([bank])) };
}
