import { EquippedCache } from '../equipped-cache';
import type { RequestKind } from '../level';
import type { Result } from '../result';

/** A cache whose lines are pages. A miss asks below for the address itself, since pages there may be of another size. */
export class Tlb extends EquippedCache {
  protected override fetch(kind: RequestKind, high: number, low: number): Result {
    return this.readDown(kind, high, low, 1);
  }
}
