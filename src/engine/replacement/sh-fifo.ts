import { CountingFifo } from './cb-fifo';
import { bitsToName, type PolicyDefinition } from './policy';

export const shFifo: PolicyDefinition = {
  name: 'sh-fifo',
  evicts: "the first way from a FIFO pointer with no hit since the set's last fill (set-on-hit)",
  stateKey: '→ the FIFO pointer; 1 has had a hit since the last fill',
  mergesHits: 'between-misses',
  stateBits: (sets, ways) => sets * (bitsToName(ways) + ways),
  create: (context) => new CountingFifo(context, 1),
};
