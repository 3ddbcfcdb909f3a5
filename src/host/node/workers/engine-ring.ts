import { InputError } from '../../../base/problem';
import { StreamLimit } from '../../../programs/stream/codes';
import type { CoreFetches } from '../../../programs/stream/decoder';
import { Slot, SLOT_BYTES, SlotField } from '../../../programs/stream/slot';
import type { SlotRing } from '../../../run/program/slot-ring';
import type { SlotJob, SlotRun } from '../../../run/program/slot-simulation';
import { pause } from '../pause';
import { END_OF_RUN, type EngineJob, type EngineMessage, RingCounter } from './engine-protocol';
import { hasSecondCore, takeThread } from './prepared-thread';

/** After this, a wait lets messages in, one of which may say that the engine has failed. */
const LONGEST_WAIT_MS = 20;
/** A sleeping engine is woken for so many batches at once. */
const BATCHES_FOR_A_WAKING = 4;

class EngineRing implements SlotRing {
  readonly slots: Slot[];
  private readonly counters = new Int32Array(new SharedArrayBuffer(4 * RingCounter.Count));
  private readonly worker = takeThread('engine');
  private readonly run: Promise<SlotRun>;
  private sent = 0;

  constructor(job: SlotJob) {
    const buffers = Array.from({ length: StreamLimit.Slots }, () => new SharedArrayBuffer(SLOT_BYTES));
    this.slots = buffers.map((buffer, index) => new Slot(index, buffer));
    this.run = new Promise((resolve, reject) => {
      this.worker
        .on('error', reject)
        .on('exit', () => reject(new Error('the thread that simulates the program stopped')));
      this.worker.on('message', (message: EngineMessage) => {
        if (message.type === 'done') resolve(message.run);
        if (message.type === 'failed') reject(new InputError(message.problems));
      });
    });
    this.run.catch(() => undefined); // Whoever waits or finishes hears of it.
    this.worker.postMessage({ ...job, slots: buffers, counters: this.counters } satisfies EngineJob);
  }

  get simulated(): number {
    return this.sent - ((this.sent - Atomics.load(this.counters, RingCounter.Simulated)) | 0);
  }

  send(): void {
    Atomics.store(this.counters, RingCounter.Sent, ++this.sent);
    if (this.sent - this.simulated === BATCHES_FOR_A_WAKING || this.sent === 1) this.wake();
  }

  async waitFor(batches: number): Promise<void> {
    this.wake();
    for (let simulated; (simulated = this.simulated) < batches;)
      if (Atomics.wait(this.counters, RingCounter.Simulated, simulated | 0, LONGEST_WAIT_MS) === 'timed-out')
        await Promise.race([this.run, pause()]);
  }

  finish(fetches: CoreFetches[]): Promise<SlotRun> {
    this.slots[this.sent % this.slots.length].header[SlotField.Records] = END_OF_RUN;
    this.worker.postMessage(fetches);
    this.send();
    this.wake();
    return this.run;
  }

  close(): void {
    void this.worker.terminate();
  }

  private wake(): void {
    Atomics.notify(this.counters, RingCounter.Sent);
  }
}

export const ringOnAnotherThread = (job: SlotJob): SlotRing | undefined =>
  hasSecondCore() ? new EngineRing(job) : undefined;
