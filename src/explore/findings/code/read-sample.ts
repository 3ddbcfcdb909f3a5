// Two passes over the stored records: one finds where each suspect line runs, and one copies a stretch from there.
import { lowHalf, type Region } from '../../../base/address';
import { sum } from '../../../base/words';
import { type Config, readSettingsOf } from '../../../config/resolve';
import type { SourceLineReport } from '../../../report/report';
import { InstructionFinder } from '../../../trace/instruction-finder';
import { Operation, type RecordBatch, type SourceLine } from '../../../trace/records';
import type { RecordSource } from '../../../trace/source';
import { type Block, isSameLine, Sample } from './sample';

/** Every remedy takes a run of a sample. One this long still has many sweeps of an inner loop. */
const MOST_RECORDS = 500_000;
/** Which lines a batch runs is judged from one record in so many. It is prime, so as not to keep step with a loop. */
const PROBE_STEP = 61;

interface SurveyedBatch {
  first: number;
  end: number;
  hasMark: boolean;
  /** By suspect. */
  probes: number[];
}

async function survey(config: Config, records: RecordSource, suspects: SourceLineReport[]) {
  const finder = new InstructionFinder(config.machine.coreIds.length);
  const batches: SurveyedBatch[] = [];
  const regions = config.regions.map((region) => ({ region, record: 0 }));
  const sources: SourceLine[] = [];
  /** By the low half of an instruction's address. */
  const suspectsAt = new Map<number, number>();

  function onBatch(batch: RecordBatch): void {
    const first = batches.at(-1)?.end ?? 0;
    for (const directive of batch.directives) {
      if (directive.type === 'region') regions.push({ region: directive.region, record: first + directive.index });
      if (directive.type !== 'source') continue;
      sources.push(directive.source);
      const suspect = suspects.findIndex((line) => isSameLine(line, directive.source));
      if (suspect >= 0) for (const address of directive.source.instructions) suspectsAt.set(lowHalf(address), suspect);
    }
    const probes = suspects.map(() => 0);
    finder.beginSlice(batch, 0, batch.count);
    for (let index = 0; index < batch.count; index += PROBE_STEP) {
      const suspect = batch.operations[index] !== Operation.Fetch && finder.find(index) && suspectsAt.get(finder.low);
      if (typeof suspect === 'number') probes[suspect]++;
    }
    batches.push({
      first,
      end: first + batch.count,
      probes,
      hasMark: batch.directives.some(({ type }) => type === 'mark'),
    });
  }

  const summary = await records(readSettingsOf(config), { onBatch });
  return { batches, regions, sources, summary };
}

const probesIn = (batches: SurveyedBatch[], suspect: number) => sum(batches.map(({ probes }) => probes[suspect]));

/** Around the middle one of a suspect's accesses. A mark may be a gap between stored parts, so few are crossed. */
function stretchFor(batches: SurveyedBatch[], suspect: number): SurveyedBatch[] {
  let left = probesIn(batches, suspect) / 2;
  const middle = batches.findIndex(({ probes }) => (left -= probes[suspect]) <= 0);
  let [from, to] = [middle, middle];
  const fits = (first: number, last: number, most: number) => batches[last].end - batches[first].first <= most;
  for (const crossesMarks of [false, true]) {
    if (crossesMarks && !fits(from, to, MOST_RECORDS / 2) && !fits(0, batches.length - 1, MOST_RECORDS)) break;
    for (let length = -1; length < to - from;) {
      length = to - from;
      if (to + 1 < batches.length && (crossesMarks || !batches[to + 1].hasMark) && fits(from, to + 1, MOST_RECORDS))
        to++;
      if (from > 0 && (crossesMarks || !batches[from].hasMark) && fits(from - 1, to, MOST_RECORDS)) from--;
    }
  }
  return batches.slice(from, to + 1);
}

function blocksIn(regions: { region: Region; record: number }[], first: number, end: number): Block[] {
  return regions
    .filter(({ record }) => record < end)
    .map(({ region, record }) => ({
      name: region.name,
      start: Number(region.start),
      length: Number(region.end - region.start),
      from: Math.max(0, record - first),
    }));
}

/** A sample for each of the `suspects` that runs. Lines that run together share one. */
export async function readSamples(config: Config, records: RecordSource, suspects: SourceLineReport[]) {
  const { batches, regions, sources, summary } = await survey(config, records, suspects);
  const groups: { stretch: SurveyedBatch[]; lines: SourceLineReport[] }[] = [];
  const isShort = (batches.at(-1)?.end ?? 0) <= MOST_RECORDS;
  suspects.forEach((line, suspect) => {
    if (batches.length === 0 || (!isShort && probesIn(batches, suspect) === 0)) return;
    const own = stretchFor(batches, suspect);
    const group = groups.find(({ stretch }) => 2 * probesIn(stretch, suspect) >= probesIn(own, suspect));
    if (group) group.lines.push(line);
    else groups.push({ stretch: own, lines: [line] });
  });

  const samples = groups.map(({ stretch, lines }) => {
    const [{ first }, { end }] = [stretch[0], stretch[stretch.length - 1]];
    const sample = new Sample(end - first, blocksIn(regions, first, end), sources, summary, isShort);
    return { sample, lines, first, end, finder: new InstructionFinder(config.machine.coreIds.length) };
  });
  let record = 0;
  function onBatch(batch: RecordBatch): void {
    for (const { sample, first, end, finder } of samples)
      if (record >= first && record + batch.count <= end) sample.copy(batch, record - first, finder);
    record += batch.count;
  }
  if (samples.length > 0) await records(readSettingsOf(config), { onBatch });
  return samples.map(({ sample, lines }) => ({ sample, lines }));
}
