import type { Snapshot } from '../../base/snapshot';
import type { PredictorSpec } from '../../engine/machine';
import { Counters, type Predictor, type PredictorDefinition, withOutcome } from './predictor';

const HISTORY_BITS = 30;

class Tournament implements Predictor {
  /** A high counter chooses the second predictor. */
  private readonly choosers: Counters;
  private readonly isByHistory: boolean;
  private history = 0;
  private firstSaid = false;
  private secondSaid = false;

  constructor(
    { entries, chooseBy }: PredictorSpec,
    private readonly first: Predictor,
    private readonly second: Predictor,
  ) {
    this.choosers = new Counters(entries);
    this.isByHistory = chooseBy === 'history';
  }

  predict(address: number, isBackward: boolean): boolean {
    this.firstSaid = this.first.predict(address, isBackward);
    this.secondSaid = this.second.predict(address, isBackward);
    return this.choosers.isHigh(this.chooserOf(address)) ? this.secondSaid : this.firstSaid;
  }

  learn(address: number, isTaken: boolean): void {
    if (this.firstSaid !== this.secondSaid) this.choosers.move(this.chooserOf(address), this.secondSaid === isTaken);
    this.first.learn(address, isTaken);
    this.second.learn(address, isTaken);
    this.history = withOutcome(this.history, isTaken, HISTORY_BITS);
  }

  saveState(snapshot: Snapshot): void {
    const { history, firstSaid, secondSaid } = this;
    snapshot.fields(this, { history, firstSaid, secondSaid });
    snapshot.parts([this.choosers, this.first, this.second]);
  }

  private chooserOf(address: number): number {
    return (this.isByHistory ? this.history : address) % this.choosers.length;
  }
}

export const tournament: PredictorDefinition = {
  name: 'tournament',
  description: 'Two predictors, and counters that learn which to believe',
  defaults: { entries: 4096, chooseBy: 'history' },
  create: (spec, [first, second]) => new Tournament(spec, first, second),
};
