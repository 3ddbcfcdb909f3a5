// A record must not use a line that an earlier record has yet to ask for. So each record claims the lines that it will
// fetch, and a later one waits for such a claim at its very start. It then holds nothing that an earlier record could
// need, which rules out deadlock.
import type { Machine } from '../../engine/machine';
import { type Claim, Claims } from './claims';
import type { Fill } from './fills';
import { Code, Field, Flag, type Program } from './operations';
import type { CacheStation } from './station';

export class Causality {
  /** Lines on their way to caches that could pass them to another core. These claims last until the line has arrived. */
  private readonly inTransit: Claims | null;

  /** With `hasLanes`, a record may start before an earlier one of another core. */
  constructor(
    private readonly stations: CacheStation[],
    { caches, coreIds }: Machine,
    private readonly hasLanes: boolean,
  ) {
    const unshared = caches.filter(({ sharedBy }) => sharedBy < coreIds.length);
    this.inTransit = unshared.length > 0 ? new Claims(Math.max(...unshared.map(({ line }) => line)), true) : null;
  }

  /** Makes the claims that other cores' records must see. */
  claimAhead(words: Int32Array, from: number, to: number, record: number): void {
    for (let at = from; at < to; at += Field.Width) {
      const station = this.fillerAt(words, at);
      if (station?.isShared) this.claim(station, words, at, record);
      if (station?.canSupply) this.claimTransit(station, words, at, record);
    }
  }

  /** A pipeline starts records out of order, so it makes all their claims as it takes them in. */
  claimAll(words: Int32Array, from: number, to: number, record: number): void {
    for (let at = from; at < to; at += Field.Width) {
      const station = this.fillerAt(words, at);
      if (station !== null) this.claim(station, words, at, record);
    }
  }

  /** Makes the rest as the record starts. One that runs at once need not claim the line of its first look-up. */
  claimAtStart(program: Program, end: number, runsAtOnce: boolean): void {
    const { words, number } = program;
    program.end = end;
    program.claims = 0;
    for (let at = 0; at < end; at += Field.Width) {
      const station = this.fillerAt(words, at);
      if (station === null) continue;
      if ((words[at + Field.Code] & Flag.Claimed) === 0 && (at > 0 || !runsAtOnce))
        this.claim(station, words, at, number);
      if (station.canSupply && !this.hasLanes) this.claimTransit(station, words, at, number);
      if ((words[at + Field.Code] & (Flag.Claimed | Flag.InTransit)) !== 0) program.claims++;
    }
  }

  /** An earlier record's claim on a line that this one hits, or takes from another core. */
  obstacleTo({ words, number }: Program, end: number): Claim | null {
    for (let at = 0; at < end; at += Field.Width) {
      const flags = words[at + Field.Code];
      const code: Code = flags & Flag.CodeMask;
      let claims = null;
      if (code === Code.Prefetch || code === Code.Write) at += words[at + Field.Partner];
      else if (code === Code.LookUp && (flags & Flag.Fills) === 0)
        claims = this.stations[words[at + Field.Station]].claims;
      else if ((flags & Flag.Transfer) !== 0) claims = this.inTransit;
      const claim =
        claims !== null && claims.count > 0
          ? claims.findBefore(number, words[at + Field.High], words[at + Field.Low])
          : null;
      if (claim !== null) return claim;
    }
    return null;
  }

  /** The operation at `at` has asked for its line, or without a `fill`, never will. */
  settle(program: Program, at: number, fill: Fill | null, now: number): void {
    const { words, number } = program;
    const flags = words[at + Field.Code];
    if ((flags & (Flag.Claimed | Flag.InTransit)) === 0) return;
    const high = words[at + Field.High];
    const low = words[at + Field.Low];
    words[at + Field.Code] &= ~(Flag.Claimed | Flag.InTransit);
    program.claims--;
    if ((flags & Flag.Claimed) !== 0) this.stations[words[at + Field.Station]].claims.settle(number, high, low, now);
    if ((flags & Flag.InTransit) === 0) return;
    if (fill === null) return this.inTransit?.settle(number, high, low, now);
    fill.claims = this.inTransit;
    fill.record = number;
  }

  /** For a record that is over, some of whose operations a write buffer has made needless. */
  settleAll(program: Program, now: number): void {
    for (let at = 0; program.claims > 0 && at < program.end; at += Field.Width) this.settle(program, at, null, now);
  }

  private fillerAt(words: Int32Array, at: number): CacheStation | null {
    const flags = words[at + Field.Code];
    return (flags & Flag.Fills) !== 0 && (flags & Flag.CodeMask) !== Code.Read
      ? this.stations[words[at + Field.Station]]
      : null;
  }

  private claim({ claims, index }: CacheStation, words: Int32Array, at: number, record: number): void {
    claims.add(words[at + Field.High], words[at + Field.Low], record, index);
    words[at + Field.Code] |= Flag.Claimed;
  }

  private claimTransit({ index }: CacheStation, words: Int32Array, at: number, record: number): void {
    this.inTransit?.add(words[at + Field.High], words[at + Field.Low], record, index);
    words[at + Field.Code] |= Flag.InTransit;
  }
}
