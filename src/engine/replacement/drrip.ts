import type { Snapshot } from '../../base/snapshot';
import { BimodalRrip, brrip } from './brrip';
import type { PolicyContext, PolicyDefinition } from './policy';
import { Prediction } from './srrip';

const SELECTOR_BITS = 10;
const SELECTOR_MIDDLE = 1 << (SELECTOR_BITS - 1);
const LEADERS_OF_EACH = 32;

/** A set's place in its group. Every other set follows. */
const enum Leader {
  Static,
  Bimodal,
}

/** Set duelling: a few sets keep to each of the two policies, and the rest copy the one that fills less. */
class DynamicRrip extends BimodalRrip {
  private readonly setsPerGroup: number;
  /** Rises with the static leaders' fills, and falls with the bimodal ones'. */
  private selector = SELECTOR_MIDDLE - 1;

  constructor(context: PolicyContext) {
    super(context);
    this.setsPerGroup = Math.max(4, Math.floor(context.sets / LEADERS_OF_EACH));
  }

  override describe(set: number): { ways: string[]; set: string } {
    const role = set % this.setsPerGroup <= Leader.Bimodal ? 'leads' : 'follows';
    return { ...super.describe(set), set: `${role} ${this.isBimodal(set) ? 'BRRIP' : 'SRRIP'}` };
  }

  override saveState(snapshot: Snapshot): void {
    super.saveState(snapshot);
    snapshot.fields(this, { selector: this.selector });
  }

  protected override predictFill(set: number): Prediction {
    const place = set % this.setsPerGroup;
    if (place === Leader.Static) this.selector = Math.min(2 * SELECTOR_MIDDLE - 1, this.selector + 1);
    if (place === Leader.Bimodal) this.selector = Math.max(0, this.selector - 1);
    return this.isBimodal(set) ? super.predictFill(set) : Prediction.Long;
  }

  private isBimodal(set: number): boolean {
    const place = set % this.setsPerGroup;
    return place > Leader.Bimodal ? this.selector >= SELECTOR_MIDDLE : place === Leader.Bimodal;
  }
}

export const drrip: PolicyDefinition = {
  ...brrip,
  name: 'drrip',
  evicts: 'as `srrip` or `brrip` does, whichever misses less in a few leading sets',
  stateBits: (sets, ways) => brrip.stateBits(sets, ways) + SELECTOR_BITS,
  create: (context) => new DynamicRrip(context),
};
