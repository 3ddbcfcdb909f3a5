import type { Snapshot, Stateful } from '../../base/snapshot';
import type { DramSpec } from '../../engine/machine';
import { Bookings } from './bookings';

export const enum RowState {
  Hit,
  Closed,
  Conflict,
}

const CLOSED = -1;

/** The banks and the two buses. Times are in cycles of the DRAM's clock. */
export class Channel implements Stateful {
  readonly commandBus = new Bookings();
  readonly dataBus = new Bookings();
  readonly openRows: Float64Array;
  readonly freeAt: Float64Array;
  /** The cycles from each of these commands to the bank's next command. */
  private readonly precharge: number;
  private readonly activate: number;
  private readonly closes: boolean;

  constructor(private readonly spec: DramSpec) {
    this.openRows = new Float64Array(spec.banks).fill(CLOSED);
    this.freeAt = new Float64Array(spec.banks);
    this.precharge = Math.max(spec.precharge, spec.command);
    this.activate = Math.max(spec.activate, spec.command);
    this.closes = spec.page === 'closed';
  }

  stateOf(bank: number, row: number): RowState {
    const open = this.openRows[bank];
    return open === row ? RowState.Hit : open === CLOSED ? RowState.Closed : RowState.Conflict;
  }

  /** The first cycle from `from` on at which a request is schedulable: its bank and both buses are free whenever it needs them. */
  earliest(bank: number, state: RowState, dataCycles: number, from: number): number {
    const { commandBus, spec } = this;
    const { command, access } = spec;
    const column = this.cyclesToColumn(state);
    for (let start = Math.max(from, this.freeAt[bank]), delay; ; start += delay) {
      delay =
        this.dataBus.delayFor(start + column + access, dataCycles) ||
        commandBus.delayFor(start, command) ||
        (state === RowState.Conflict ? commandBus.delayFor(start + this.precharge, command) : 0) ||
        (state !== RowState.Hit ? commandBus.delayFor(start + column, command) : 0) ||
        (this.closes ? commandBus.delayFor(start + column + Math.max(access, command), command) : 0);
      if (delay === 0) return start;
    }
  }

  /** Books a request that is schedulable at `start`. Returns when its data starts. */
  book(bank: number, row: number, dataCycles: number, start: number): number {
    const { access, command } = this.spec;
    const state = this.stateOf(bank, row);
    const column = start + this.cyclesToColumn(state);
    if (state === RowState.Conflict) this.issue(bank, start, this.precharge);
    if (state !== RowState.Hit) this.issue(bank, column - this.activate, this.activate);
    this.issue(bank, column, Math.max(access, command));
    if (this.closes) this.issue(bank, this.freeAt[bank], this.precharge);
    this.dataBus.book(column + access, dataCycles);
    this.openRows[bank] = this.closes ? CLOSED : row;
    return column + access;
  }

  /** Closes a bank's row and refreshes it, as soon after `due` as it can. */
  refresh(bank: number, due: number, cycles: number): void {
    const { commandBus, spec } = this;
    const closing = this.openRows[bank] === CLOSED ? 0 : this.precharge;
    let start = Math.max(due, this.freeAt[bank]);
    for (
      let delay;
      (delay = commandBus.delayFor(start, spec.command) || commandBus.delayFor(start + closing, spec.command)) > 0;
    )
      start += delay;
    if (closing > 0) this.issue(bank, start, closing);
    this.issue(bank, start + closing, Math.max(cycles, spec.command));
    this.openRows[bank] = CLOSED;
  }

  forgetBefore(time: number): void {
    this.commandBus.forgetBefore(time);
    this.dataBus.forgetBefore(time);
  }

  /** A command holds the command bus briefly, and its bank until it is done. */
  issue(bank: number, start: number, cycles: number): void {
    this.commandBus.book(start, this.spec.command);
    this.freeAt[bank] = start + cycles;
  }

  saveState(snapshot: Snapshot): void {
    snapshot.arrays(this.openRows, this.freeAt);
    snapshot.parts([this.commandBus, this.dataBus]);
  }

  private cyclesToColumn(state: RowState): number {
    return state === RowState.Hit ? 0 : state === RowState.Closed ? this.activate : this.precharge + this.activate;
  }
}
