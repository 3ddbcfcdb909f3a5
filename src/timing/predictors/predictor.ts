import type { PredictorSpec } from '../../engine/machine';

/** Guesses the direction of conditional branches. An address has no bits that are the same in every instruction. */
export interface Predictor {
  predict(address: number, isBackward: boolean): boolean;
  /** Follows the `predict` of the same branch. */
  learn(address: number, isTaken: boolean): void;
}

export type PredictorSettings = Partial<Omit<PredictorSpec, 'kind' | 'rivals'>>;

export interface PredictorDefinition {
  name: string;
  description: string;
  /** The settings that it reads, and no others. */
  defaults: PredictorSettings;
  create(spec: PredictorSpec, rivals: Predictor[]): Predictor;
}

const WEAKLY_NOT_TAKEN = 1;

/** Saturating counters of two bits. */
export class Counters {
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
}

export const withOutcome = (history: number, isTaken: boolean, bits: number): number =>
  ((history << 1) | Number(isTaken)) & ((1 << bits) - 1);
