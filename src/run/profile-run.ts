// Simulates the stream of a running program, and charges what happens to its lines and its data.
import { programTotals } from '../analysis/program/program-totals';
import { ResultFeed } from '../analysis/program/result-feed';
import { inputError } from '../base/problem';
import { type Config, withoutPipeline } from '../config/resolve';
import { RecordCounter } from '../engine/codes/counters';
import { repeatedFetchLine } from '../engine/repeated-fetches';
import { type DecoderOptions, StreamDecoder } from '../programs/stream/decoder';
import { profiledRegions, profiledSource } from '../report/build/profile-report';
import type { Report } from '../report/report';
import { needsScheduling } from '../timing';
import { RecordBatch } from '../trace/records';
import type { RecordSource } from '../trace/source';
import { needsPrePass } from './opt-pre-pass';
import { simulate } from './simulate';
import type { Simulation } from './simulation';

export interface ProfileOptions extends Pick<DecoderOptions, 'files' | 'only' | 'mostRecords'> {
  view: 'own' | 'raw' | 'both';
  /** Whether batches must have every fetch, as a trace that stands alone does. */
  keepsEveryFetch: boolean;
  /** Puts the whole stream into the decoder. */
  feed: (decoder: StreamDecoder) => Promise<void>;
  /** Sees each batch that had counted records, once it has been simulated. */
  onSimulated?: (batch: RecordBatch, cost: ResultFeed['cost'], decoder: StreamDecoder) => void;
}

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

const timesLater = (config: Config) => needsScheduling(withoutPipeline(config).machine);

export async function simulateProgram(
  given: Config,
  options: ProfileOptions,
): Promise<{ report: Report; decoder: StreamDecoder }> {
  const config = { ...given, warmup: 0 };
  const { machine } = config;
  let [simulation, consume]: [Simulation?, ((batch: RecordBatch) => void)?] = [];
  const decoder: StreamDecoder = new StreamDecoder({
    ...options,
    ...{ cores: machine.coreIds.length, caches: machine.caches.length, isRaw: options.view === 'raw' },
    fetchLine: options.keepsEveryFetch || timesLater(config) ? 0 : repeatedFetchLine(machine),
    onBatch(batch) {
      consume?.(batch);
      if (feed.cost.records > 0) options.onSimulated?.(batch, feed.cost, decoder);
    },
  });
  const feed = new ResultFeed(decoder);
  const records: RecordSource = async (_settings, { onBatch }) => {
    consume = onBatch;
    await options.feed(decoder);
    decoder.flush();
    const last = new RecordBatch();
    last.directives = [{ type: 'counting', isOn: true, index: 0, line: 0 }];
    if (options.only) onBatch(last);
    const counts = decoder.fetches.map(
      (all, core) => all - (simulation?.simulator.countersOf(core)[RecordCounter.Instructions] ?? 0),
    );
    last.directives = [{ type: 'repeatedFetches', counts, index: 0, line: 0 }];
    onBatch(last);
    return { format: 'program', passedOver: 0, warnings: [] };
  };
  const completed = await simulate(config, records, { follow: (each) => (simulation = each).observe(feed) });
  const { simulator, clock } = completed.simulation;
  const totals = programTotals(decoder, simulator.results, {
    caches: machine.caches.length,
    wantsRaw: options.view !== 'own',
  });
  const run = { totals, map: decoder.map, machine, clock };
  const { warnings, ...figures } = completed.report;
  const regions = { ...profiledRegions(run), ...figures.regions };
  return { report: { ...figures, regions, source: profiledSource(run, options.view), warnings }, decoder };
}
