// Simulates the stream of a running program, and charges what happens to its lines and its data.
import { programTotals } from '../../analysis/program/program-totals';
import { inputError } from '../../base/problem';
import { type Config, withoutPipeline } from '../../config/resolve';
import { sureFetchesOf } from '../../engine/repeated-fetches';
import { type DecoderOptions, StreamDecoder } from '../../programs/stream/decoder';
import { SlotField } from '../../programs/stream/slot';
import { profiledRegions, profiledSource } from '../../report/build/profile-report';
import type { Report } from '../../report/report';
import { needsScheduling } from '../../timing';
import { Ledger } from '../../timing/ledger';
import type { RecordBatch } from '../../trace/records';
import type { BatchCost } from '../../trace/store/costly-parts';
import { needsPrePass } from '../opt-pre-pass';
import { ringOnThisThread, type SlotRing } from './slot-ring';
import type { SlotJob } from './slot-simulation';

export interface ProfileOptions extends Pick<DecoderOptions, 'files' | 'only' | 'mostRecords'> {
  view: 'own' | 'raw' | 'both';
  /** Whether batches must have every fetch, as a trace that stands alone does. */
  keepsEveryFetch: boolean;
  /** Starts the engine on another thread, if that is worth it. */
  startThread?: (job: SlotJob) => SlotRing | undefined;
  /** Sees each simulated batch that had counted records. Call `prepare` before keeping one. */
  onSimulated?: (
    batch: RecordBatch,
    cost: BatchCost,
    prepare: (startsPart: boolean) => void,
    decoder: StreamDecoder,
  ) => void;
}

const timesLater = (config: Config) => needsScheduling(withoutPipeline(config).machine);

/** Refuses what a single pass over a running program cannot do. */
export function checkProfilable(config: Config, only: ProfileOptions['only']): void {
  if (needsPrePass(config))
    throw inputError(
      'usage',
      'opt must know the future, which a running program has not got; use hitmap capture, and then hitmap run',
    );
  if (only && timesLater(config))
    throw inputError(
      'usage',
      'Counting can be restricted only where each access has a fixed cost; use a config with a blocking core and no DRAM, such as desktop',
    );
}

/** Put the stream into `decoder.room`, and `take` each piece. Then `finish`, and in any case `close`. */
export class ProfileRun {
  readonly decoder: StreamDecoder;
  private readonly ring: SlotRing;
  private sent = 0;
  private counted = 0;

  constructor(
    private readonly config: Config,
    private readonly options: ProfileOptions,
  ) {
    const { machine } = config;
    const [job, isTimedLater] = [
      { config: { ...config, warmup: 0 }, isRestricted: options.only !== undefined },
      timesLater(config),
    ];
    // The scheduler takes nearly all the time of its runs, and hands its ticks over late.
    const thread = isTimedLater ? undefined : options.startThread?.(job);
    this.ring = thread ?? ringOnThisThread(job, (slot, from, to) => this.decoder.awaitTicks(slot, from, to));
    this.decoder = new StreamDecoder({
      ...options,
      ...{ cores: machine.coreIds.length, caches: machine.caches.length, isRaw: options.view === 'raw' },
      sureFetches: options.keepsEveryFetch || isTimedLater ? undefined : sureFetchesOf(machine),
    });
    this.decoder.open(this.slotOf(0));
  }

  async take(length: number): Promise<void> {
    const { decoder, ring } = this;
    decoder.add(length);
    while (decoder.fill()) {
      this.send();
      // Waiting for half of the ring wakes this thread less often.
      if (this.sent - ring.simulated === ring.slots.length) await ring.waitFor(this.sent - (ring.slots.length >> 1));
      this.countResults();
      decoder.open(this.slotOf(this.sent));
    }
  }

  async finish(): Promise<Report> {
    const { decoder, ring, options } = this;
    const { machine } = this.config;
    this.send();
    await ring.waitFor(this.sent);
    this.countResults();
    const {
      report: { warnings, ...figures },
      ...plainHits
    } = await ring.finish(decoder.fetches);
    const totals = programTotals(decoder, plainHits, {
      caches: machine.caches.length,
      wantsRaw: options.view !== 'own',
    });
    const run = { totals, map: decoder.map, machine, ledger: new Ledger(machine) };
    return {
      ...figures,
      regions: { ...profiledRegions(run), ...figures.regions },
      source: profiledSource(run, options.view),
      warnings,
    };
  }

  close(): void {
    this.ring.close();
  }

  private slotOf(batch: number) {
    return this.ring.slots[batch % this.ring.slots.length];
  }

  private send(): void {
    this.decoder.close(this.slotOf(this.sent++));
    this.ring.send();
  }

  private countResults(): void {
    const { decoder } = this;
    for (const { simulated } = this.ring; this.counted < simulated; this.counted++) {
      const slot = this.slotOf(this.counted);
      const cost = decoder.countResults(slot);
      if (slot.header[SlotField.CountedRecords] === 0) continue;
      this.options.onSimulated?.(slot.batch, cost, (startsPart) => decoder.prepareToStore(slot, startsPart), decoder);
    }
  }
}
