import type { Snapshot } from '../../base/snapshot';
import { Counters, type Predictor, type PredictorDefinition } from './predictor';

class Bimodal implements Predictor {
  constructor(private readonly counters: Counters) {}

  predict(address: number): boolean {
    return this.counters.isHigh(address % this.counters.length);
  }

  learn(address: number, isTaken: boolean): void {
    this.counters.move(address % this.counters.length, isTaken);
  }

  saveState(snapshot: Snapshot): void {
    snapshot.parts([this.counters]);
  }
}

export const bimodal: PredictorDefinition = {
  name: 'bimodal',
  description: 'A counter for each address',
  defaults: { entries: 1024 },
  create: ({ entries }) => new Bimodal(new Counters(entries)),
};
