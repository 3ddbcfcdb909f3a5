import type { Snapshot } from '../../base/snapshot';
import type { PolicyContext, PolicyDefinition } from './policy';
import { GENERATOR_BITS, SeededRandom } from './seeded-random';
import { Prediction, srrip, StaticRrip } from './srrip';

const FILLS_PER_LONG_ONE = 32;

export class BimodalRrip extends StaticRrip {
  private readonly generator: SeededRandom;

  constructor(context: PolicyContext) {
    super(context);
    this.generator = new SeededRandom(context.seed);
  }

  override saveState(snapshot: Snapshot): void {
    super.saveState(snapshot);
    snapshot.parts([this.generator]);
  }

  protected override predictFill(_set: number): Prediction {
    return this.generator.below(FILLS_PER_LONG_ONE) === 0 ? Prediction.Long : Prediction.Distant;
  }
}

export const brrip = {
  ...srrip,
  name: 'brrip',
  evicts: 'as `srrip` does, but 31 fills in 32 enter at 3, which keeps part of a loop that is too large',
  stateBits: (sets, ways) => srrip.stateBits(sets, ways) + GENERATOR_BITS,
  create: (context) => new BimodalRrip(context),
} satisfies PolicyDefinition;
