import type { Region } from '../../../base/address';
import { BatchFiller } from '../../../trace/decode/decoding';
import type { SourceLine } from '../../../trace/records';
import { declaring, writeBatches } from '../profile/stored-run';

export interface TraceHeader {
  /** A comment. */
  origin: string;
  warnings: string[];
  sources: SourceLine[];
  regions: Region[];
  namesCores: boolean;
}

/** Writes a native trace that stands alone. `fill` adds its records. */
export function writeTrace(
  file: string,
  header: TraceHeader,
  fill: (filler: BatchFiller) => Promise<void> | void,
): Promise<void> {
  return writeBatches(file, header, async (onBatch) => {
    onBatch(declaring(header.sources, header.warnings));
    const filler = new BatchFiller({ file, onBatch });
    for (const region of header.regions) filler.addDirective({ type: 'region', region, index: 0, line: 0 });
    await fill(filler);
    filler.send();
  });
}
