// The records that remedies are tried on, as flat columns, so that they can be reordered and moved at will.
import { highHalf, lowHalf, type Region } from '../../../base/address';
import { AddressTable } from '../../../base/address-table';
import type { SourcePlace } from '../../../report/report';
import type { TraceSummary } from '../../../trace/decode/decoding';
import type { InstructionFinder } from '../../../trace/instruction-finder';
import { Operation, RecordBatch, type SourceLine } from '../../../trace/records';
import type { StoredParts } from '../../../trace/store/costly-parts';

/** Of a fetch, and of a record with no instruction. */
export const NO_SITE = 0;
/** Those that a batch has too. */
export const COLUMNS = ['highs', 'lows', 'sizes', 'operations', 'cores'] as const;

/** A range of addresses that has its name from record `from` of the sample on. */
export interface Block {
  name: string;
  start: number;
  length: number;
  from: number;
}

export const isSameLine = (a: SourcePlace, b: SourcePlace): boolean => a.line === b.line && a.file === b.file;

function sortedBySite(sites: Int32Array, siteCount: number) {
  const records = new Int32Array(sites.length);
  const ends = new Int32Array(siteCount + 1);
  for (let record = 0; record < sites.length; record++) ends[sites[record] + 1]++;
  for (let site = 1; site < siteCount; site++) ends[site] += ends[site - 1];
  for (let record = 0; record < sites.length; record++) records[ends[sites[record]]++] = record;
  return { records, ends };
}

export class Sample {
  readonly count: number;
  readonly highs: Int32Array;
  readonly lows: Int32Array;
  readonly sizes: Int32Array;
  readonly operations: Uint8Array;
  readonly cores: Uint8Array;
  /** A site is an instruction that reads or writes, by its row in `instructions`. */
  readonly sites: Int32Array;
  readonly instructions = new AddressTable(2, 0);
  readonly isWhole: boolean;
  /** In the order in which they were declared. */
  readonly blocks: Block[];
  private readonly bySite: { records: Int32Array; ends: Int32Array };
  private readonly sourcesOfSites = new Map<number, SourceLine>();

  constructor(
    { parts, firstRecords, isWhole }: StoredParts,
    regions: { region: Region; record: number }[],
    readonly sources: SourceLine[],
    readonly summary: TraceSummary,
    finder: InstructionFinder,
  ) {
    const count = (this.count = parts.reduce((total, part) => total + part.recordCount, 0));
    [this.highs, this.lows, this.sizes, this.sites] = Array.from({ length: 4 }, () => new Int32Array(count));
    [this.operations, this.cores] = [new Uint8Array(count), new Uint8Array(count)];
    this.isWhole = isWhole;
    const batch = new RecordBatch();
    let filled = 0;
    for (const part of parts)
      for (let index = 0; index < part.batchCount; index++, filled += batch.count)
        this.copy(part.unpack(index, batch), filled, finder);

    this.bySite = sortedBySite(this.sites, this.instructions.end);

    const keptBefore = (record: number) =>
      parts.reduce(
        (kept, part, index) => kept + Math.min(part.recordCount, Math.max(0, record - firstRecords[index])),
        0,
      );
    this.blocks = regions.map(({ region: { name, start, end }, record }) => ({
      name,
      start: Number(start),
      length: Number(end - start),
      from: keptBefore(record),
    }));
    for (const source of sources)
      for (const address of source.instructions)
        this.sourcesOfSites.set(this.instructions.find(highHalf(address), lowHalf(address)), source);
    this.sourcesOfSites.delete(NO_SITE);
  }

  /** Exact below 2^53, where a program's data is. */
  addressOf(record: number): number {
    return (this.highs[record] >>> 0) * 2 ** 32 + (this.lows[record] >>> 0);
  }

  sourceOf(record: number): SourceLine | undefined {
    return this.sourcesOfSites.get(this.sites[record]);
  }

  sitesOf(place: SourcePlace): number[] {
    return [...this.sourcesOfSites].flatMap(([site, source]) => (isSameLine(source, place) ? [site] : []));
  }

  /** In order. */
  recordsAt(site: number): Int32Array {
    const { records, ends } = this.bySite;
    return records.subarray(ends[site - 1], ends[site]);
  }

  private copy(batch: RecordBatch, first: number, finder: InstructionFinder): void {
    const { count, operations } = batch;
    const { sites, instructions } = this;
    for (const column of COLUMNS) this[column].set(batch[column].subarray(0, count), first);
    finder.beginSlice(batch, 0, count);
    for (let index = 0; index < count; index++)
      if (operations[index] !== Operation.Fetch && finder.find(index))
        sites[first + index] = instructions.findOrAdd(finder.high, finder.low);
    finder.endSlice();
  }
}
