import type { Snapshot } from '../../base/snapshot';
import { distanceBetween, hexOfHalves } from '../../base/address';
import { counted, formatCount } from '../../base/words';
import { Operation } from '../../trace/records';
import type { Demand, Prefetcher, PrefetcherDefinition, PrefetchSettings, PrefetchTarget } from './prefetcher';
import { RecentTable } from './recent-table';

const PAGE = 4096;
/** A longer jump is no stride. */
const STRIDE_BITS = 24;

const enum Field {
  High,
  Low,
  Stride,
  IsSteady,
  /** The instruction's address or the page's, for showing. */
  KeyHigh,
  IsByPage,
  Width,
}

/** For each instruction or page: its last address and step. The same step twice running starts prefetching. */
class Stride implements Prefetcher {
  private readonly table: RecentTable;
  private readonly fields: Int32Array;

  constructor(
    private readonly settings: PrefetchSettings,
    private readonly unit: number,
    private readonly target: PrefetchTarget,
  ) {
    this.table = new RecentTable(settings.entries);
    this.fields = new Int32Array(settings.entries * Field.Width);
  }

  afterDemand(demand: Demand): void {
    const { kind, high, low } = demand;
    // Write-backs and the later lines of a record are no steps of its instruction.
    if (demand.isFromAbove ? kind === Operation.Write : !demand.isRecords) return;
    const { fields, unit } = this;
    const entry = this.entryOf(demand);
    const isNew = this.table.isNew;
    const step = isNew ? 0 : distanceBetween(fields[entry + Field.High], fields[entry + Field.Low], high, low);
    if (step === 0 && !isNew) return;
    const stride = Math.abs(step) < 2 ** (STRIDE_BITS - 1) ? step : 0;
    const wasSteady = fields[entry + Field.IsSteady] === 1;
    const isSteady = stride !== 0 && stride === fields[entry + Field.Stride];
    const isSameUnit = Math.abs(stride) < unit && ((fields[entry + Field.Low] ^ low) & -unit) === 0;
    fields[entry + Field.High] = high;
    fields[entry + Field.Low] = low;
    fields[entry + Field.Stride] = stride;
    fields[entry + Field.IsSteady] = Number(isSteady);
    if (!isSteady || (wasSteady && isSameUnit)) return;

    const { distance, degree } = this.settings;
    const reach = Math.sign(stride) * Math.max(Math.abs(stride), unit);
    for (let ahead = distance; ahead < distance + degree; ahead++) this.target.intoWays(high, low, ahead * reach);
  }

  describe(rows: number): { header: string[]; rows: string[][] } {
    return {
      header: ['Instruction or page', 'Last address', 'Stride', 'State'],
      rows: this.table.mostRecent(rows).map(({ entry, low }) => {
        const [lastHigh, lastLow, stride, isSteady, keyHigh, isByPage] = this.fields.subarray(entry * Field.Width);
        return [
          `${isByPage ? 'page ' : ''}${hexOfHalves(keyHigh, low)}`,
          hexOfHalves(lastHigh, lastLow),
          stride === 0 ? '' : `${stride > 0 ? '+' : '−'}${formatCount(Math.abs(stride))} B`,
          isSteady ? 'prefetching' : 'learning',
        ];
      }),
    };
  }

  saveState(snapshot: Snapshot): void {
    snapshot.arrays(this.fields);
    snapshot.parts([this.table]);
  }

  private entryOf({ kind, high, low, core, instructionHigh, instructionLow }: Demand): number {
    const isByPage = kind === Operation.Fetch || (instructionHigh | instructionLow) === 0;
    const keyHigh = isByPage ? high : instructionHigh;
    // Each core has keys of its own, and so have pages. They differ in the top bits, which addresses leave alike.
    const owner = (2 * core + Number(isByPage)) << 24;
    const entry = this.table.entryFor(keyHigh ^ owner, isByPage ? low & -PAGE : instructionLow) * Field.Width;
    this.fields[entry + Field.KeyHigh] = keyHigh;
    this.fields[entry + Field.IsByPage] = Number(isByPage);
    return entry;
  }
}

export const stride: PrefetcherDefinition = {
  name: 'stride',
  fetches:
    'ahead of an instruction that takes the same step twice, or of a 4 KiB page if the trace has no instructions',
  defaults: { entries: 64, distance: 1, degree: 1 },
  needsInstructions: true,
  summary: ({ entries }) => counted(entries, 'entry', 'entries'),
  bits: ({ entries }, _cache, addressBits) => entries * (2 * addressBits + STRIDE_BITS + 1),
  create: (settings, { subblock }, target) => new Stride(settings, subblock, target),
};
