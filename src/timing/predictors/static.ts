import type { PredictorSpec } from '../../engine/machine';
import type { Predictor, PredictorDefinition } from './predictor';

class Static implements Predictor {
  constructor(private readonly rule: PredictorSpec['rule']) {}

  predict(_address: number, isBackward: boolean): boolean {
    return this.rule === 'backward-taken' ? isBackward : this.rule === 'taken';
  }

  learn(): void {
    // The rule is fixed.
  }

  saveState(): void {
    // It has no state.
  }
}

export const staticPredictor: PredictorDefinition = {
  name: 'static',
  description: 'A fixed rule',
  defaults: { rule: 'not-taken' },
  create: ({ rule }) => new Static(rule),
};
