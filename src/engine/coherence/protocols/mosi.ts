import { Bus, type Protocol, State } from '../protocol';

export const mosi: Protocol = {
  name: 'mosi',
  summary: 'MSI with Owned: a dirty line is shared without being written back',
  core: [
    { in: State.I, on: 'read', send: Bus.Read, to: State.S },
    { in: State.I, on: 'write', send: Bus.ReadExclusive, to: State.M },
    { in: State.S, on: 'write', send: Bus.Upgrade, to: State.M },
    { in: State.O, on: 'write', send: Bus.Upgrade, to: State.M },
  ],
  snoop: [
    { in: State.S, on: Bus.ReadExclusive, to: State.I },
    { in: State.S, on: Bus.Upgrade, to: State.I },
    { in: State.O, on: Bus.Read, to: State.O, supplies: true },
    { in: State.O, on: Bus.ReadExclusive, to: State.I, supplies: true },
    { in: State.O, on: Bus.Upgrade, to: State.I },
    { in: State.M, on: Bus.Read, to: State.O, supplies: true },
    { in: State.M, on: Bus.ReadExclusive, to: State.I, supplies: true },
  ],
};
