import type { CurrentRecord } from '../analysis/current-record';
import type { LineHistory, LinePast } from '../analysis/line-history';
import { hex, highAfter, joinHalves } from '../base/address';
import { capitalised, formatBytes } from '../base/words';
import type { Cache } from '../engine/cache';
import { BatchResults } from '../engine/observer';
import { OUTCOME_NAMES, outcomeOf, pieceOf, serverOf } from '../engine/result';
import type { Simulator } from '../engine/simulator';
import { describeCores, describeOutcome } from '../report/phrases';
import type { BlockingClock } from '../timing/blocking';
import { BATCH_CAPACITY, EVERYTHING, Operation, type RecordBatch } from '../trace/records';
import { splitOf } from './address-split';
import { causeOf } from './cause';
import type { Explanation } from './explanation';
import { StepRecorder } from './step-recorder';

/** Indexed by `Operation`. */
const VERBS = ['reads', 'writes', 'fetches', 'modifies', 'reads', 'flushes', 'invalidates'];

export interface ExplainedRecord {
  explanation: Explanation;
  core: number;
  address: bigint;
  touched: StepRecorder['touched'];
}

export interface Machinery {
  simulator: Simulator;
  clock: BlockingClock;
  record: CurrentRecord;
  histories: ReadonlyMap<Cache, LineHistory>;
}

/** Simulates records with only the lines' history watching, and explains the ones that it is asked to. */
export class Explainer {
  private readonly results = new BatchResults(BATCH_CAPACITY);

  constructor(private readonly machinery: Machinery) {
    const { simulator, histories } = machinery;
    for (const cache of simulator.hierarchy.caches) cache.observer = histories.get(cache) ?? null;
    if (simulator.hierarchy.coherence) simulator.hierarchy.coherence.onContention = null;
  }

  pass(batch: RecordBatch, from: number, to: number): void {
    const { results } = this;
    this.machinery.record.beforeSlice({ batch, from, to, results, isWarmup: false });
    this.machinery.simulator.simulate(batch, from, to, results);
  }

  explain(batch: RecordBatch, index: number): ExplainedRecord {
    const { simulator, clock } = this.machinery;
    const { hierarchy, machine } = simulator;
    const [operation, core] = [batch.operations[index], batch.cores[index]];
    const address = joinHalves(batch.highs[index], batch.lows[index]);
    const first =
      operation < Operation.Flush
        ? hierarchy.pathOf(core, operation === Operation.Fetch ? 'instructions' : 'data').at(0)
        : undefined;
    const pasts = first ? this.pastsOf(first, batch, index) : [];

    const recorder = new StepRecorder(simulator, clock, first);
    hierarchy.trace(recorder);
    this.pass(batch, index, index + 1);
    hierarchy.trace(null);

    const result = this.results.results[index];
    const outcome = OUTCOME_NAMES[outcomeOf(result)];
    const piece = pieceOf(result);
    const deciding =
      first && piece > 0
        ? BigInt.asUintN(64, (address / BigInt(first.spec.line) + BigInt(piece)) * BigInt(first.spec.line))
        : address;
    const splitIn = ({ spec }: Cache) => splitOf(spec, deciding, machine.addressBits);
    const onPath = first ? hierarchy.pathOf(core, operation === Operation.Fetch ? 'instructions' : 'data') : [];
    const explanation: Explanation = {
      line: batch.lines[index],
      record: this.describeRecord(batch, index),
      outcome,
      verdict: describeOutcome(machine, outcome, first?.index ?? -1, serverOf(result)),
      cycles: this.results.cycles[index],
      cause: causeOf({
        outcome,
        machine,
        first: first && { spec: first.spec, set: splitIn(first).set, past: pasts[piece] },
      }),
      splits: onPath.filter((cache) => recorder.touched.has(cache)).map(splitIn),
      steps: recorder.steps,
      omittedSteps: recorder.omitted,
    };
    return { explanation, core, address: deciding, touched: recorder.touched };
  }

  /** Of each line of a record, before it runs. */
  private pastsOf(cache: Cache, { highs, lows, sizes }: RecordBatch, index: number): LinePast[] {
    const { line } = cache.spec;
    const history = this.machinery.histories.get(cache);
    const start = lows[index] & ~(line - 1);
    return Array.from(
      { length: Math.ceil((lows[index] - start + sizes[index]) / line) },
      (_, piece) =>
        history?.pastOf(highAfter(highs[index], start, piece * line), (start + piece * line) | 0) ?? { usedAt: 0 },
    );
  }

  private describeRecord({ operations, cores, highs, lows, sizes }: RecordBatch, index: number): string {
    const { machine } = this.machinery.simulator;
    const who = machine.coreIds.length > 1 ? `${describeCores(machine, cores[index], 1)} ` : '';
    const what =
      sizes[index] === EVERYTHING
        ? 'everything'
        : `${formatBytes(sizes[index])} at ${hex(joinHalves(highs[index], lows[index]))}`;
    return capitalised(`${who}${VERBS[operations[index]]} ${what}`);
  }
}
