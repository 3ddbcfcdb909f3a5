import type { Region } from '../../../base/address';
import { BatchFiller } from '../../../trace/decode/decoding';
import type { SourceLine } from '../../../trace/records';
import { TraceWriter } from '../../../trace/write/writing';
import { compressedIfNamed, OutputFile } from '../output-file';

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
  return OutputFile.write(file, async (writePlain) => {
    const write = compressedIfNamed(file, writePlain);
    const writer = new TraceWriter('native', (core) => (header.namesCores ? String(core) : undefined));
    const filler = new BatchFiller({ file, onBatch: (batch) => write(writer.bytesOf(batch)) });
    const start = { index: 0, line: 0 };
    write(`# ${header.origin.replace(/\s/g, ' ')}\n`);
    for (const text of header.warnings) filler.addDirective({ type: 'warning', text, ...start });
    for (const source of header.sources) filler.addDirective({ type: 'source', source, ...start });
    for (const region of header.regions) filler.addDirective({ type: 'region', region, ...start });
    await fill(filler);
    filler.send();
  });
}
