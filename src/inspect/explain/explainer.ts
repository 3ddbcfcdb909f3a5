import type { CurrentRecord } from '../../analysis/records/current-record';
import type { LineHistory } from '../../analysis/lines/line-history';
import { forEachLine, hex, joinHalves } from '../../base/address';
import { capitalised, formatBytes } from '../../base/words';
import type { Cache } from '../../engine/cache/cache';
import { NO_SLOT } from '../../engine/cache/tag-store';
import { BatchResults } from '../../engine/observer';
import { OUTCOME_NAMES, outcomeOf, pieceOf, serverOf } from '../../engine/result';
import type { Simulator } from '../../engine/simulator';
import { describeCores, describeOutcome } from '../../report/text/phrases';
import type { TimingModel } from '../../timing';
import { ScheduledClock } from '../../timing/scheduler/clock';
import { BATCH_CAPACITY, EVERYTHING, Operation, type RecordBatch } from '../../trace/records';
import { splitOf } from './address-split';
import { causeOf, type PastOfLine } from './cause';
import type { Explanation } from './explanation';
import { StepRecorder } from './step-recorder';

/** Indexed by `Operation`. */
const VERBS = ['reads', 'writes', 'fetches', 'modifies', 'reads', 'flushes', 'invalidates'];

export interface ExplainedRecord {
  explanation: Explanation;
  core: number;
  address: bigint;
  touched: StepRecorder['touched'];
  marks: StepRecorder['marks'];
}

export interface Machinery {
  simulator: Simulator;
  clock: TimingModel;
  record: CurrentRecord;
  histories: ReadonlyMap<Cache, LineHistory>;
}

/** Simulates records with only the lines' history watching, and explains the ones that it is asked to. */
export class Explainer {
  private readonly results = new BatchResults(BATCH_CAPACITY);

  constructor(private readonly machinery: Machinery) {
    const { simulator, histories, clock } = machinery;
    if (clock instanceof ScheduledClock) clock.observe(null);
    for (const cache of simulator.instances.flat()) cache.observer = histories.get(cache) ?? null;
    if (simulator.hierarchy.coherence) simulator.hierarchy.coherence.onContention = null;
  }

  pass(batch: RecordBatch, from: number, to: number): void {
    const { results } = this;
    this.machinery.record.beforeSlice({ batch, from, to, results, isWarmup: false });
    this.machinery.simulator.simulate(batch, from, to, results);
  }

  explain(batch: RecordBatch, index: number): ExplainedRecord {
    const { simulator, clock } = this.machinery;
    const { hierarchy, translation, machine } = simulator;
    const [operation, core] = [batch.operations[index], batch.cores[index]];
    const address = joinHalves(batch.highs[index], batch.lows[index]);
    const side = operation === Operation.Fetch ? 'instructions' : 'data';
    const first = operation < Operation.Flush ? hierarchy.pathOf(core, side).at(0) : undefined;
    const pasts = first ? this.pastsOf(first, batch, index) : [];

    const recorder = new StepRecorder(simulator, clock, first);
    simulator.trace(recorder);
    this.pass(batch, index, index + 1);
    simulator.trace(null);

    const result = this.results.results[index];
    const outcome = OUTCOME_NAMES[outcomeOf(result)];
    const piece = pieceOf(result);
    const deciding =
      first && piece > 0
        ? BigInt.asUintN(64, (address / BigInt(first.spec.line) + BigInt(piece)) * BigInt(first.spec.line))
        : address;
    const splitIn = ({ spec }: Cache) => splitOf(spec, deciding, machine.addressBits);
    const onPath = first ? [...translation.pathOf(core, side), ...hierarchy.pathOf(core, side)] : [];
    const [notes, hitChance] = [this.results.notes[index], this.results.hitChances[index]];
    const explanation: Explanation = {
      line: batch.lines[index],
      record: this.describeRecord(batch, index),
      outcome,
      verdict: describeOutcome(machine, outcome, first?.index ?? -1, serverOf(result), notes),
      cycles: this.results.cycles[index],
      cause: causeOf({
        outcome,
        machine,
        notes,
        hitChance,
        first: first && { spec: first.spec, set: splitIn(first).set, past: pasts[piece] },
      }),
      splits: onPath.filter((cache) => recorder.touched.get(cache)?.isOwn).map(splitIn),
      steps: recorder.steps,
      omittedSteps: recorder.omitted,
    };
    return { explanation, core, address: deciding, touched: recorder.touched, marks: recorder.marks };
  }

  /** Of each line of a record, before it runs. */
  private pastsOf(cache: Cache, { highs, lows, sizes }: RecordBatch, index: number): PastOfLine[] {
    const history = this.machinery.histories.get(cache);
    const pasts: PastOfLine[] = [];
    forEachLine(highs[index], lows[index], sizes[index], cache.spec.line, (high, low) => {
      const slot = cache.slotAt(high, low);
      const wasInSet = slot !== NO_SLOT && slot < cache.contents.waySlots;
      pasts.push({ usedAt: 0, ...history?.pastOf(high, low), wasInSet });
    });
    return pasts;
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
