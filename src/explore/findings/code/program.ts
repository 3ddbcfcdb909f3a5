import { farAway } from '../../../analysis/remap';
import { once } from '../../../base/once';
import type { Config } from '../../../config/resolve';
import type { CacheSpec } from '../../../engine/machine';
import type { Finding, Remedy } from '../../../report/findings';
import type { Report, SourceLineReport, SourcePlace } from '../../../report/report';
import { LEAST_SAVING, netMisses } from '../worth';
import { percentOf } from '../phrases';
import { blockFinder } from './blocks';
import type { Block, Sample } from './sample';
import { coverageOf, savingBetween, scaledSaving } from './scaling';
import { type Baseline, type Rewrite, runBaseline, runRewritten } from './trial';

/** A change to the code that has yet to be tried. */
export type CodeProposal = Pick<Remedy, 'text' | 'condition'> & Rewrite;

/** A recorded program's whole run, a sample of its records, and the means to try remedies on them. */
export class DiagnosedProgram {
  /** Moving data by this keeps its sets, and puts it in nothing's way. */
  readonly far: number;
  readonly baseline: () => Promise<Baseline>;
  /** It takes a pass over the sample. */
  readonly blockFinder: () => (record: number) => Block | undefined;
  private readonly config: Config;
  readonly isWhole: boolean;

  /** `spec` is the first cache for data. */
  constructor(
    config: Config,
    readonly spec: CacheSpec,
    readonly report: Report,
    readonly suspects: SourceLineReport[],
    readonly sample: Sample,
  ) {
    const { stored, counted } = report.profile ?? {};
    this.isWhole = sample.isWhole && stored?.isWhole !== false && counted === undefined;
    this.config = { ...config, regions: [], warmup: this.isWhole ? config.warmup : 0 };
    this.far = Number(farAway(config.machine));
    this.baseline = once(() => runBaseline(this.config, sample));
    this.blockFinder = once(() => blockFinder(sample));
  }

  /** `82% of the run's L1D misses` */
  shareOfMisses(count: number): string {
    const { name } = this.spec;
    return `${percentOf(count, this.report.caches[name].misses)} of the run's ${name} misses`;
  }

  /** Nothing, if it saves too little. `places` are the lines that it is meant to help. */
  async try({ text, condition, ...rewrite }: CodeProposal, places: SourcePlace[]): Promise<Remedy | undefined> {
    const { report, spec } = this;
    const { report: before } = await this.baseline();
    const after = await runRewritten(this.config, this.sample, rewrite);
    const saved = this.isWhole
      ? savingBetween(before, after, spec.name)
      : scaledSaving(report, before, after, spec.name, places);
    if (saved.cycles <= 0 || saved.cycles < LEAST_SAVING * report.timing.cycles) return undefined;
    const misses = Math.max(0, netMisses(report.caches[spec.name]) - saved.misses);
    return { text, condition, misses, cycles: report.timing.cycles - saved.cycles, cyclesSaved: saved.cycles };
  }

  /** None, if no remedy helped. The first of `places` is the one that it links to. */
  async findings(
    kind: Finding['kind'],
    sentences: string[],
    places: SourcePlace[],
    tried: (Remedy | undefined)[],
  ): Promise<Finding[]> {
    const remedies = tried.filter((remedy) => remedy !== undefined).sort((a, b) => b.cyclesSaved - a.cyclesSaved);
    if (remedies.length === 0) return [];
    const { report, spec } = this;
    const [{ file, line }] = places;
    const shareOfMisses = Math.min(1, coverageOf(report, (await this.baseline()).report, places));
    return [
      {
        kind,
        cache: spec.name,
        text: sentences.join(' '),
        misses: netMisses(report.caches[spec.name]),
        source: { file, line },
        sample: this.isWhole ? undefined : { shareOfMisses, isScaled: true },
        remedies,
      },
    ];
  }
}

export const roundedUp = (bytes: number, unit: number): number => Math.ceil(bytes / unit) * unit;
