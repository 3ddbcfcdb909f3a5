import type { Ledger } from '../ledger';
import type { TimingObserver } from '../observer';
import type { EventQueue } from './event-queue';
import type { LineDependences } from './line-dependences';
import type { MainMemory } from './main-memory';
import type { TimedHierarchy } from './timed-hierarchy';
import type { TransactionPool } from './transaction-pool';
import type { WriteBuffer } from './write-buffer';

/** What the steps of a transaction may use of the scheduler. Latencies are in ticks. */
export interface StepContext {
  readonly queue: EventQueue;
  readonly ledger: Ledger;
  readonly observer: TimingObserver | null;
  readonly hierarchy: TimedHierarchy;
  readonly memory: MainMemory;
  readonly dependences: LineDependences;
  readonly pool: TransactionPool;
  /** By core. Empty if the config has none. */
  readonly storeBuffers: WriteBuffer[];
  readonly coherenceLatency: number;
  readonly walkLatency: number;
  storeBufferStalls: number;
  prefetchesStarted: number;
}
