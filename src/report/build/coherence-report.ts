import { sum } from '../../base/words';
import type { Coherence } from '../../engine/coherence/coherence';
import { Message } from '../../engine/codes/counters';
import { Bus, STATE_COUNT, stateName } from '../../engine/coherence/protocol';
import type { Machine } from '../../engine/machine';
import type { CoherenceReport } from '../report';

export function coherenceReport({ protocol, messages, transitions }: Coherence, machine: Machine): CoherenceReport {
  const changes = Array.from(transitions, (count, index) => ({
    from: stateName(protocol, Math.floor(index / STATE_COUNT)),
    to: stateName(protocol, index % STATE_COUNT),
    count,
  }));
  return {
    protocol: protocol.name,
    by: machine.coherence.by,
    messages: {
      read: messages[Bus.Read],
      readExclusive: messages[Bus.ReadExclusive],
      upgrade: messages[Bus.Upgrade],
      update: messages[Bus.Update],
      probe: messages[Message.Probe],
      acknowledgement: messages[Message.Acknowledgement],
      transfer: messages[Message.Transfer],
      writeBack: messages[Message.WriteBack],
      evictionNotice: messages[Message.EvictionNotice],
      total: sum(messages),
    },
    transitions: changes.filter(({ count }) => count > 0),
  };
}
