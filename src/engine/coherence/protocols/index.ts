import type { Protocol } from '../protocol';
import { dragon } from './dragon';
import { mesi } from './mesi';
import { moesi } from './moesi';
import { mosi } from './mosi';
import { msi } from './msi';

export const PROTOCOLS: readonly Protocol[] = [msi, mesi, mosi, moesi, dragon];

export function protocolNamed(name: string): Protocol {
  const protocol = PROTOCOLS.find((candidate) => candidate.name === name);
  if (!protocol) throw new Error(`There is no coherence protocol called ${name}`);
  return protocol;
}
