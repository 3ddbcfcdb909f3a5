import type { PredictorSpec } from '../../engine/machine';
import { bimodal } from './bimodal';
import type { Predictor, PredictorDefinition } from './predictor';
import { staticPredictor } from './static';
import { tournament } from './tournament';
import { TWO_LEVEL } from './two-level';

export const PREDICTORS: readonly PredictorDefinition[] = [staticPredictor, bimodal, ...TWO_LEVEL, tournament];

export function predictorNamed(name: string): PredictorDefinition {
  const found = PREDICTORS.find((predictor) => predictor.name === name);
  if (!found) throw new Error(`no predictor is called ${name}`);
  return found;
}

export function createPredictor(spec: PredictorSpec): Predictor {
  return predictorNamed(spec.kind).create(spec, spec.components.map(createPredictor));
}
