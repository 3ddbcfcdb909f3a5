import { State } from '../../../src/engine/codes/coherence';
import { Message } from '../../../src/engine/codes/counters';
import { addressOf, Line } from '../base/line-table';
import { NO_DOMAIN } from '../cache/neighbour';
import { CacheSpec } from '../cache/spec';
import { TagStore } from '../cache/tag-store';
import { Coherence } from './coherence';
import { Domain } from './domain';

/** What one cache tells the coherence protocol, and asks of it. */
export class CoherenceLink {
  /** `domain` is null for a cache that all cores share. */
  constructor(
    private readonly spec: CacheSpec,
    private readonly tags: TagStore,
    private readonly coherence: Coherence,
    private readonly domain: Domain | null,
  ) {}

  get domainIndex(): i32 {
    const domain = this.domain;
    return domain ? domain.index : NO_DOMAIN;
  }

  /** Whether the write under way may be repeated without the protocol's knowing. */
  get allowsSilentWrites(): bool {
    return this.coherence.allowsSilentWrites;
  }

  writeIfContended(address: u64, size: i32): bool {
    return this.coherence.writeIfContended(address, size);
  }

  noteArrival(address: u64): void {
    const domain = this.domain;
    if (domain && !domain.followsProtocol) this.coherence.noteArrival(domain, address);
  }

  noteDeparture(line: Line): void {
    const domain = this.domain;
    // Most victims of a first level are still in the second, and that is quick to see.
    if (domain && !domain.holdsBesides(this.tags, line)) this.coherence.noteDeparture(domain, addressOf(line));
  }

  /** For a copy that was in a stream buffer. */
  noteDepartureAt(address: u64): void {
    const domain = this.domain;
    if (domain) this.coherence.noteDeparture(domain, address);
  }

  beginVictim(): void {
    this.coherence.victimsUnderWay++;
  }

  endVictim(): void {
    this.coherence.victimsUnderWay--;
  }

  beginPrefetch(address: u64, size: i32): void {
    this.coherence.begin(false, address, min(size, this.coherence.lineSize));
  }

  endPrefetch(): void {
    this.coherence.end();
  }

  countSnoopedWriteBack(): void {
    this.coherence.interconnect.messages[Message.WriteBack] += 1;
  }

  /** False only if the directory rules out that a domain has any of a range. */
  mayHold(domain: i32, address: u64, size: i32): bool {
    const coherence = this.coherence;
    if (domain == NO_DOMAIN || size > coherence.lineSize) return true;
    return coherence.directory.stateOf(coherence.entryOf(address), domain) != State.I;
  }

  /** Whether the current access touches a byte of a line that other cores have written since `time`. */
  isTrueSharing(line: Line, time: i32): bool {
    return this.coherence.isTrueSharing(addressOf(line), this.spec.line, time);
  }
}
