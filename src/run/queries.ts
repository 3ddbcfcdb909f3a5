import type { Fate } from '../analysis/line-outcomes';
import { formatCount, sum } from '../base/words';
import { pathOf } from '../engine/machine';
import { MISS_KINDS, OUTCOME_NAMES, outcomeOf, pieceOf, serverOf } from '../engine/result';
import { contentsOf } from '../explain/contents-view';
import type { Explanation } from '../explain/explanation';
import type { PackedTrace, RecordPlace } from '../trace/packed-trace';
import { RecordBatch } from '../trace/records';
import { ChartAnswers } from './chart-answers';
import type { Inspection } from './inspection';
import { type PageData, pageDataOf } from './page-data';
import type { ArgumentOf } from './query-channel';
import { Replay } from './replay';
import type { LineView, RulerMark, RunQueries, RunSummary, StepView, WaterfallRow } from './views';
import { waterfallAround } from './waterfall';

type Request<Name extends keyof RunQueries> = ArgumentOf<RunQueries, Name>;

const outcomeNameOf = ({ result }: Fate) => OUTCOME_NAMES[outcomeOf(result)];

/** Answers the editor's questions about a finished run: those of the charts, and those about single lines. */
export class Queries extends ChartAnswers implements RunQueries {
  private readonly replay: Replay;
  private readonly batch = new RecordBatch();

  constructor(
    run: Inspection,
    private readonly summary: RunSummary,
    private readonly records: PackedTrace,
  ) {
    super(run);
    this.replay = new Replay(run.machinery, records, run.checkpoints);
  }

  lineViews({ lines }: Request<'lineViews'>): (LineView | null)[] {
    const { outcomes, notes, config } = this.run;
    return lines.map((line) => {
      const fate = outcomes.fateOf(line);
      if (!fate) return null;
      return {
        outcome: outcomeNameOf(fate),
        cache: pathOf(config.machine.caches, fate.isFetch ? 'instructions' : 'data').at(0) ?? -1,
        server: serverOf(fate.result),
        piece: pieceOf(fate.result),
        cycles: fate.cycles,
        isWarmup: line <= outcomes.lastWarmupLine,
        ...notes?.of(line),
      };
    });
  }

  locate({ line, cache }: Request<'locate'>): { record: number; set: number } | null {
    const place = this.records.placeAt(line);
    const record = place ? place.number - this.summary.report.trace.warmup : -1;
    if (!place || record < 0 || (place.line < line && !this.records.isWhole)) return null;
    const { highs, lows } = this.records.unpack(place.batch, this.batch);
    return { record, set: this.run.profiles[cache][0].cache.setIndex.of(highs[place.index], lows[place.index]) };
  }

  explain({ line }: Request<'explain'>): Explanation | null {
    const place = this.run.outcomes.fateOf(line) && this.replayablePlace(line);
    return place ? this.replay.to(place).explanation : null;
  }

  stepView({ line, cache, instance, aroundSet }: Request<'stepView'>): StepView {
    const { simulator } = this.run.simulation;
    const place = this.replayablePlace(line);
    if (!place && this.records.batchCount > 0) this.replay.toStart();
    const record = place && this.replay.to(place);
    const instances = simulator.instances[cache];
    const shown = instances[instance ?? Math.floor((record?.core ?? 0) / instances[0].spec.sharedBy)];
    return { explanation: record?.explanation, contents: contentsOf(simulator, shown, record, aroundSet) };
  }

  waterfall({ line }: Request<'waterfall'>): WaterfallRow[] {
    const place = this.replayablePlace(line) ?? this.records.placeOf(0);
    return place ? waterfallAround(place, this.run, this.records, this.replay) : [];
  }

  neighbours({ line }: Request<'neighbours'>): { previous?: number; next?: number } {
    const { outcomes } = this.run;
    const [previous, next] = ([-1, 1] as const).map((step) => outcomes.find(line, step, () => true) ?? undefined);
    return { previous, next };
  }

  findMiss({ line, step, kinds = [...MISS_KINDS] }: Request<'findMiss'>): number | null {
    return this.run.outcomes.find(line, step, (fate) => kinds.some((kind) => kind === outcomeNameOf(fate)));
  }

  missRuler({ stretches }: Request<'missRuler'>): RulerMark[] {
    const { outcomes } = this.run;
    const length = Math.ceil(outcomes.lastLine / stretches);
    const fatesByKind = MISS_KINDS.map((kind) =>
      outcomes.fates.flatMap((fate, index) => (index > 0 && outcomeNameOf(fate) === kind ? [index] : [])),
    );
    const marks: RulerMark[] = [];
    for (let from = outcomes.lastWarmupLine + 1; from <= outcomes.lastLine; from += length) {
      const { counts, firstLines } = outcomes.tally(from, from + length);
      const misses = fatesByKind.map((fates) => sum(fates.map((fate) => counts[fate])));
      const commonest = misses.indexOf(Math.max(...misses));
      const line = Math.min(...fatesByKind[commonest].map((fate) => firstLines[fate] || Infinity));
      if (misses[commonest] > 0) marks.push({ kind: MISS_KINDS[commonest], line, density: sum(misses) / length });
    }
    return marks;
  }

  pageData(names: Request<'pageData'>): PageData {
    return pageDataOf(this.run, this.summary, names);
  }

  private replayablePlace(line: number): RecordPlace | undefined {
    const { records } = this;
    const place = records.placeAt(line);
    if (records.isWhole || !place || place.line === line || place.number < records.recordCount - 1) return place;
    throw new Error(
      `Only the first ${formatCount(records.recordCount)} records of this trace fit in memory to be replayed`,
    );
  }
}
