import { formatBytes } from '../../base/words';
import type { DramSpec, LevelTiming, MemorySpec } from '../../engine/machine';
import type { Complain } from '../checks/hierarchy';
import type { MemoryInput } from '../schema/sections/memory';
import type { Path } from '../syntax/tree';

type LevelInput = Pick<MemoryInput, keyof LevelTiming>;

export function resolveLevelTiming(input: LevelInput, path: Path, complain: Complain): LevelTiming {
  const { clock = null, banks = 0, bankBusy = null, arbiter = null } = input;
  const { width, criticalWordFirst = false } = typeof input.bus === 'number' ? { width: input.bus } : (input.bus ?? {});
  if (input.bus !== undefined && width === undefined)
    complain('timing', [...path, 'bus'], 'A bus needs a width, as in "width: 16"');
  if (input.bankBusy !== undefined && !('banks' in input))
    complain('timing', [...path, 'bankBusy'], 'bankBusy needs banks, as in "banks: 4"');
  return { clock, banks, bankBusy, arbiter, bus: width === undefined ? null : { width, criticalWordFirst } };
}

export function resolveMemory(input: MemoryInput = {}, complain: Complain): MemorySpec {
  const { latency = 100, writeLatency = latency, energy = 0, writeEnergy = energy, samePage, dram } = input;
  const timing = resolveLevelTiming(input, ['memory'], complain);
  for (const key of dram ? (['samePage', 'banks'] as const) : []) {
    if (input[key] !== undefined)
      complain('timing', ['memory', key], `dram has banks and rows of its own; remove ${key}, or set it to null`);
  }
  for (const key of dram ? (['latency', 'writeLatency'] as const) : []) {
    if (input[key] !== undefined)
      complain('timing', ['memory', key], `dram sets memory's times itself; remove ${key}, or set dram to null`);
  }
  return {
    ...{ latency, writeLatency, energy, writeEnergy, ...timing },
    samePage: samePage ? { latency: samePage.latency ?? Math.round(0.6 * latency), size: samePage.size ?? 4096 } : null,
    dram: dram ? resolveDram(dram, timing, complain) : null,
  };
}

function resolveDram(input: NonNullable<MemoryInput['dram']>, { bus }: LevelTiming, complain: Complain): DramSpec {
  const { banks = 8, rowSize = 8192, rows = 0, interleave = rowSize, command = 4, bank = 100 } = input;
  const { precharge = bank, activate = bank, access = bank, scheduler = 'fr-fcfs', page = 'open' } = input;
  const { data = bus ? 1 : 50, burst = bus?.width ?? 64 } = input;
  const fault = (path: Path, message: string) => complain('timing', ['memory', 'dram', ...path], message);
  if ((banks & (banks - 1)) !== 0) fault(['banks'], 'Address bits choose the bank, so their number is a power of two');
  if (interleave > rowSize) fault(['interleave'], `interleave is at most a row, which here is ${formatBytes(rowSize)}`);
  if (bus && input.burst !== undefined) fault(['burst'], "A burst is the width of memory's bus; give only one of them");

  const { every, takes = bank } = input.refresh ?? {};
  const leastInterval = Math.ceil(
    Math.max(4 * command, (2 * (Math.max(precharge, command) + Math.max(takes, command))) / banks, 1),
  );
  if (input.refresh && every === undefined) fault(['refresh'], 'A refresh needs an interval, as in "every: 2000"');
  if (every !== undefined && every < leastInterval)
    fault(
      ['refresh', 'every'],
      `Refreshes this often would leave little time for requests; try ${leastInterval} or more`,
    );
  const refresh = every === undefined ? null : { every, takes };
  return {
    banks,
    rowSize,
    rows,
    interleave,
    command,
    precharge,
    activate,
    access,
    data,
    burst,
    scheduler,
    page,
    refresh,
  };
}
