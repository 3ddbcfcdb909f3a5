import type { CoreFetches } from '../../programs/stream/decoder';
import { Slot, SLOT_BYTES } from '../../programs/stream/slot';
import { type AwaitTicks, simulateSlots, type SlotJob, type SlotRun } from './slot-simulation';

/** The way from the decoder to the engine, which may be on another thread. The decoder fills the slots in turn. */
export interface SlotRing {
  readonly slots: Slot[];
  /** How many batches the engine has given back. */
  readonly simulated: number;
  /** The next slot has been filled. */
  send(): void;
  /** Resolves once the engine has given back so many. */
  waitFor(batches: number): Promise<void>;
  finish(fetches: CoreFetches[]): Promise<SlotRun>;
  /** Frees the engine, whether or not it has finished. */
  close(): void;
}

/** The engine takes each batch as it is sent. */
export function ringOnThisThread(job: SlotJob, awaitTicks: AwaitTicks): SlotRing {
  const slot = new Slot(0, new ArrayBuffer(SLOT_BYTES));
  let [simulateSlot, end]: [((slot: Slot) => void)?, ((fetches: CoreFetches[]) => void)?] = [];
  const run = simulateSlots(
    job,
    (given) => new Promise((resolve) => ([simulateSlot, end] = [given, resolve])),
    awaitTicks,
  );
  run.catch(() => undefined); // Whoever waits or finishes hears of it.
  const ring = {
    slots: [slot],
    simulated: 0,
    send: () => undefined,
    // The machine is built a moment after the ring.
    async waitFor(batches: number) {
      while (!simulateSlot) await Promise.race([run, new Promise((resume) => setTimeout(resume))]);
      for (; ring.simulated < batches; ring.simulated++) simulateSlot(slot);
    },
    finish: (fetches: CoreFetches[]) => (end?.(fetches), run),
    close: () => undefined,
  };
  return ring;
}
