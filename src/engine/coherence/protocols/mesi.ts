import { Bus, type Protocol, State } from '../protocol';

export const mesi: Protocol = {
  name: 'mesi',
  summary: 'MSI with Exclusive: the only reader of a line writes it without a message',
  core: [
    { in: State.I, on: 'read', send: Bus.Read, to: State.E, ifShared: { to: State.S } },
    { in: State.I, on: 'write', send: Bus.ReadExclusive, to: State.M },
    { in: State.S, on: 'write', send: Bus.Upgrade, to: State.M },
    { in: State.E, on: 'write', to: State.M },
  ],
  snoop: [
    { in: State.S, on: Bus.ReadExclusive, to: State.I },
    { in: State.S, on: Bus.Upgrade, to: State.I },
    { in: State.E, on: Bus.Read, to: State.S, supplies: true },
    { in: State.E, on: Bus.ReadExclusive, to: State.I, supplies: true },
    { in: State.M, on: Bus.Read, to: State.S, supplies: true, writesBack: true },
    { in: State.M, on: Bus.ReadExclusive, to: State.I, supplies: true, writesBack: true },
  ],
};
