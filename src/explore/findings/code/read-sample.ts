import { lowHalf } from '../../../base/address';
import { type Config, readSettingsOf } from '../../../config/resolve';
import type { SourceLineReport } from '../../../report/report';
import { InstructionFinder } from '../../../trace/instruction-finder';
import { Operation, type RecordBatch, type SourceLine } from '../../../trace/records';
import type { RecordSource } from '../../../trace/source';
import { CostlyParts } from '../../../trace/store/costly-parts';
import { isSameLine, Sample } from './sample';

const MOST_RECORDS = 2_000_000;
/** A batch's cost is judged from one record in so many. It is prime, so as not to keep step with a loop. */
const PROBE_STEP = 61;

/** All of a short trace. Of a long one, the parts in which the `suspects` run. */
export async function readSample(config: Config, records: RecordSource, suspects: SourceLineReport[]): Promise<Sample> {
  const chooser = new CostlyParts(MOST_RECORDS);
  const finder = new InstructionFinder(config.machine.coreIds.length);
  const regions = config.regions.map((region) => ({ region, record: 0 }));
  const sources: SourceLine[] = [];
  /** The cycles that an access loses on average, by the low half of its instruction's address. */
  const losses = new Map<number, number>();
  let count = 0;

  function declare(source: SourceLine): void {
    sources.push(source);
    const suspect = suspects.find((line) => isSameLine(line, source));
    if (!suspect) return;
    for (const address of source.instructions) losses.set(lowHalf(address), suspect.cyclesLost / suspect.accesses);
  }

  function onBatch(batch: RecordBatch): void {
    for (const directive of batch.directives) {
      if (directive.type === 'region') regions.push({ region: directive.region, record: count + directive.index });
      if (directive.type === 'source') declare(directive.source);
    }
    let lost = 0;
    finder.beginSlice(batch, 0, batch.count);
    for (let index = 0; index < batch.count; index += PROBE_STEP)
      if (batch.operations[index] !== Operation.Fetch && finder.find(index)) lost += losses.get(finder.low) ?? 0;
    chooser.offer(batch, { misses: 0, ticksLost: PROBE_STEP * lost });
    count += batch.count;
  }

  const summary = await records(readSettingsOf(config), { onBatch });
  return new Sample(chooser.finish(), regions, sources, summary, finder);
}
