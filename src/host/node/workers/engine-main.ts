// The thread that simulates a running program, while another decodes its stream.
import { once } from 'node:events';
import { parentPort } from 'node:worker_threads';
import { problemsOf } from '../../../base/problem';
import type { CoreFetches } from '../../../programs/stream/decoder';
import { Slot, SlotField } from '../../../programs/stream/slot';
import { simulateSlots, type SlotSource } from '../../../run/program/slot-simulation';
import { END_OF_RUN, type EngineJob, type EngineMessage, RingCounter } from './engine-protocol';

function sourceOf({ slots: buffers, counters }: EngineJob, fetches: Promise<unknown[]>): SlotSource {
  const slots = buffers.map((buffer, index) => new Slot(index, buffer));
  return async (simulateSlot) => {
    for (let simulated = 0; ; simulated++) {
      while (Atomics.load(counters, RingCounter.Sent) === (simulated | 0))
        Atomics.wait(counters, RingCounter.Sent, simulated | 0);
      const slot = slots[simulated % slots.length];
      if (slot.header[SlotField.Records] === END_OF_RUN) return (await fetches)[0] as CoreFetches[];
      simulateSlot(slot);
      const left = (Atomics.load(counters, RingCounter.Sent) - Atomics.add(counters, RingCounter.Simulated, 1) - 1) | 0;
      if (left === 0 || left === slots.length / 2) Atomics.notify(counters, RingCounter.Simulated);
    }
  };
}

const send = (message: EngineMessage) => parentPort?.postMessage(message);

parentPort?.once('message', (job: EngineJob) => {
  if (!parentPort) return;
  send({ type: 'loaded' });
  simulateSlots(job, sourceOf(job, once(parentPort, 'message'))).then(
    (run) => send({ type: 'done', run }),
    (error: unknown) => send({ type: 'failed', problems: problemsOf(error) }),
  );
});
