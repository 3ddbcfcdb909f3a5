import { cachesAndTlbs, type Machine } from '../engine/machine';

const MOST_TICKS_PER_CYCLE = 65_536;

/** Time is kept in whole ticks, so that sums are exact. A tick divides the cycle of every clock, if one can. */
export class TimeBase {
  readonly ticksPerCycle: number;
  private readonly coreClock: number;

  constructor(machine: Machine) {
    this.coreClock = machine.core.clock ?? 1;
    const clocks = [...cachesAndTlbs(machine), machine.memory].flatMap(({ clock }) => clock ?? []);
    const isWhole = (ticks: number) => Math.abs(ticks - Math.round(ticks)) <= 1e-12 * ticks;
    let ticks = 1;
    while (ticks < MOST_TICKS_PER_CYCLE && !clocks.every((clock) => isWhole((ticks * this.coreClock) / clock))) ticks++;
    this.ticksPerCycle = ticks;
  }

  /** The ticks in a cycle of a part's own clock, or of the core's if it has none. */
  cycleOf({ clock }: { clock: number | null }): number {
    return clock === null ? this.ticksPerCycle : Math.max(1, Math.round((this.ticksPerCycle * this.coreClock) / clock));
  }
}
