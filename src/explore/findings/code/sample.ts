// The records that remedies are tried on, as flat columns, so that they can be reordered and moved at will.
import { highHalf, lowHalf } from '../../../base/address';
import { AddressTable } from '../../../base/address-table';
import { once } from '../../../base/once';
import type { SourcePlace } from '../../../report/report';
import type { TraceSummary } from '../../../trace/decode/decoding';
import type { InstructionFinder } from '../../../trace/instruction-finder';
import { Operation, type RecordBatch, type SourceLine } from '../../../trace/records';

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
  readonly highs: Int32Array;
  readonly lows: Int32Array;
  readonly sizes: Int32Array;
  readonly operations: Uint8Array;
  readonly cores: Uint8Array;
  /** A site is an instruction that reads or writes, by its row in `instructions`. */
  readonly sites: Int32Array;
  readonly instructions = new AddressTable(2, 0);
  // These two are made when they are first needed, which is after the last `copy`.
  private readonly bySite = once(() => sortedBySite(this.sites, this.instructions.end));
  private readonly sourcesOfSites = once(() => {
    const sources = new Map<number, SourceLine>();
    for (const source of this.sources)
      for (const address of source.instructions)
        sources.set(this.instructions.find(highHalf(address), lowHalf(address)), source);
    sources.delete(NO_SITE);
    return sources;
  });

  /** `blocks` are in the order in which they were declared. It `isWhole` if it has every stored record. */
  constructor(
    readonly count: number,
    readonly blocks: Block[],
    readonly sources: SourceLine[],
    readonly summary: TraceSummary,
    readonly isWhole: boolean,
  ) {
    [this.highs, this.lows, this.sizes, this.sites] = Array.from({ length: 4 }, () => new Int32Array(count));
    [this.operations, this.cores] = [new Uint8Array(count), new Uint8Array(count)];
  }

  /** Exact below 2^53, where a program's data is. */
  addressOf(record: number): number {
    return (this.highs[record] >>> 0) * 2 ** 32 + (this.lows[record] >>> 0);
  }

  sourceOf(record: number): SourceLine | undefined {
    return this.sourcesOfSites().get(this.sites[record]);
  }

  sitesOf(place: SourcePlace): number[] {
    return [...this.sourcesOfSites()].flatMap(([site, source]) => (isSameLine(source, place) ? [site] : []));
  }

  /** In order. */
  recordsAt(site: number): Int32Array {
    const { records, ends } = this.bySite();
    return records.subarray(ends[site - 1], ends[site]);
  }

  copy(batch: RecordBatch, first: number, finder: InstructionFinder): void {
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
