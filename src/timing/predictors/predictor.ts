import type { Snapshot, Stateful } from '../../base/snapshot';
import type { PredictorSpec } from '../../engine/machine';

/** Guesses the direction of conditional branches. An address comes without the low bits that alignment fixes. */
export interface Predictor extends Stateful {
  predict(address: number, isBackward: boolean): boolean;
  /** Is called straight after `predict`, for the same branch. */
  learn(address: number, isTaken: boolean): void;
}

export type PredictorSettings = Partial<Omit<PredictorSpec, 'kind' | 'components'>>;

export interface PredictorDefinition {
  name: string;
  description: string;
  /** The settings that it reads, and no others. */
  defaults: PredictorSettings;
  create(spec: PredictorSpec, components: Predictor[]): Predictor;
}

const WEAKLY_NOT_TAKEN = 1;

/** Saturating counters of two bits. */
export class Counters implements Stateful {
  private readonly values: Uint8Array;

  constructor(readonly length: number) {
    this.values = new Uint8Array(length).fill(WEAKLY_NOT_TAKEN);
  }

  isHigh(index: number): boolean {
    return this.values[index] > WEAKLY_NOT_TAKEN;
  }

  move(index: number, isUp: boolean): void {
    this.values[index] = Math.max(0, Math.min(3, this.values[index] + (isUp ? 1 : -1)));
  }

  reset(from: number, to: number): void {
    this.values.fill(WEAKLY_NOT_TAKEN, from, to);
  }

  saveState(snapshot: Snapshot): void {
    snapshot.arrays(this.values);
  }
}

export const withOutcome = (history: number, isTaken: boolean, bits: number): number =>
  ((history << 1) | Number(isTaken)) & ((1 << bits) - 1);
