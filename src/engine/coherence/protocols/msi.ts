import { Bus, type Protocol, State } from '../protocol';

export const msi: Protocol = {
  name: 'msi',
  summary: 'Modified, Shared, Invalid',
  core: [
    { in: State.I, on: 'read', send: Bus.Read, to: State.S },
    { in: State.I, on: 'write', send: Bus.ReadExclusive, to: State.M },
    { in: State.S, on: 'write', send: Bus.Upgrade, to: State.M },
  ],
  snoop: [
    { in: State.S, on: Bus.ReadExclusive, to: State.I },
    { in: State.S, on: Bus.Upgrade, to: State.I },
    { in: State.M, on: Bus.Read, to: State.S, supplies: true, writesBack: true },
    { in: State.M, on: Bus.ReadExclusive, to: State.I, supplies: true, writesBack: true },
  ],
};
