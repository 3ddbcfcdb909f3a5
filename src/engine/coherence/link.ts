import type { CacheView } from '../cache/cache-view';
import type { Coherence } from './coherence';
import { Message } from './counts';
import type { Domain } from './domain';
import { State } from './protocol';

/** What one cache tells the coherence protocol, and asks of it. */
export class CoherenceLink {
  /** `domain` is null for a cache that all cores share. */
  constructor(
    private readonly cache: CacheView,
    private readonly coherence: Coherence,
    readonly domain: Domain | null,
  ) {}

  /** Whether the write under way may be repeated without the protocol's knowing. */
  get allowsSilentWrites(): boolean {
    return this.coherence.allowsSilentWrites;
  }

  noteArrival(high: number, low: number): void {
    const { domain } = this;
    if (domain !== null && !domain.followsProtocol) this.coherence.noteArrival(domain, high, low);
  }

  noteDeparture(line: number): void {
    const { domain, cache } = this;
    // Most victims of a first level are still in the second, and that is quick to see.
    if (domain === null || domain.holdsBesides(cache, line)) return;
    this.coherence.noteDeparture(domain, cache.lines.highOf(line), cache.lines.lowOf(line));
  }

  /** For a copy that was in a stream buffer. */
  noteDepartureAt(high: number, low: number): void {
    if (this.domain !== null) this.coherence.noteDeparture(this.domain, high, low);
  }

  beginVictim(): void {
    this.coherence.victimsUnderWay++;
  }

  endVictim(): void {
    this.coherence.victimsUnderWay--;
  }

  beginPrefetch(high: number, low: number, size: number): void {
    this.coherence.begin(false, high, low, Math.min(size, this.coherence.lineSize));
  }

  endPrefetch(): void {
    this.coherence.end();
  }

  countSnoopedWriteBack(): void {
    this.coherence.interconnect.counts.messages[Message.WriteBack]++;
  }

  /** False only if the directory rules out that a domain has any of a range. */
  mayHold({ index }: Domain, high: number, low: number, size: number): boolean {
    const { lineSize, interconnect } = this.coherence;
    const { directory } = interconnect;
    return size > lineSize || directory.stateOf(directory.find(high, low & -lineSize), index) !== State.I;
  }

  /** Whether the current access touches a byte of a line that other cores have written since `time`. */
  isTrueSharing(line: number, time: number): boolean {
    const { lines, spec } = this.cache;
    return this.coherence.isTrueSharing(lines.highOf(line), lines.lowOf(line), spec.line, time);
  }
}
