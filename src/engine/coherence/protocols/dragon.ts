import { Bus, type Protocol, State } from '../protocol';

export const dragon: Protocol = {
  name: 'dragon',
  summary: 'A write updates the other copies, and invalidates none',
  stateNames: ['I', 'Sc', 'E', 'Sm', 'M'],
  core: [
    { in: State.I, on: 'read', send: Bus.Read, to: State.E, ifShared: { to: State.S } },
    { in: State.I, on: 'write', send: Bus.Read, to: State.M, ifShared: { send: Bus.Update, to: State.O } },
    { in: State.S, on: 'write', send: Bus.Update, to: State.M, ifShared: { to: State.O } },
    { in: State.E, on: 'write', to: State.M },
    { in: State.O, on: 'write', send: Bus.Update, to: State.M, ifShared: { to: State.O } },
  ],
  snoop: [
    { in: State.S, on: Bus.Update, to: State.S },
    { in: State.E, on: Bus.Read, to: State.S, supplies: true },
    { in: State.O, on: Bus.Read, to: State.O, supplies: true },
    { in: State.O, on: Bus.Update, to: State.S },
    { in: State.M, on: Bus.Read, to: State.O, supplies: true },
  ],
};
