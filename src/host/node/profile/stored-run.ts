// The stored parts of a run, as a trace that names its own code and data.
import { counted, formatPercent } from '../../../base/words';
import { RecordBatch, type SourceLine } from '../../../trace/records';
import type { RecordSource } from '../../../trace/source';
import { joined, type StoredParts } from '../../../trace/store/costly-parts';
import { PackedTrace } from '../../../trace/store/packed-trace';
import { packedRecords } from '../../../trace/store/trace-memory';
import { TraceWriter } from '../../../trace/write/writing';
import { compressedIfNamed, OutputFile } from '../output-file';
import { pause } from '../pause';

const START = { index: 0, line: 0 };

export function describeParts({ parts, shareOfMisses, shareOfRecords }: StoredParts): string {
  const shares = `${formatPercent(shareOfRecords)} of its records and ${formatPercent(shareOfMisses)} of its misses`;
  return `This trace has ${counted(parts.length, 'part')} of the run, with ${shares}. Each part starts with cold caches`;
}

export function declaring(sources: Iterable<SourceLine>, warnings: string[]): RecordBatch {
  const batch = new RecordBatch();
  const sorted = [...sources].sort((a, b) => (a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1));
  batch.directives = [
    ...warnings.map((text) => ({ type: 'warning' as const, text, ...START })),
    ...sorted.map((source) => ({ type: 'source' as const, source, ...START })),
  ];
  return batch;
}

function packed(batch: RecordBatch): PackedTrace {
  const trace = new PackedTrace();
  trace.add(batch);
  return trace;
}

export function storedRecords({ parts }: StoredParts, header: RecordBatch): RecordSource {
  const mark = new RecordBatch();
  const marked = parts.flatMap((part, index) => {
    mark.directives = [{ type: 'mark', label: `part ${index + 1}`, ...START }];
    return parts.length > 1 ? [packed(mark), part] : [part];
  });
  return packedRecords(
    { records: joined([packed(header), ...marked]), summary: { format: 'native', passedOver: 0, warnings: [] } },
    pause,
  );
}

/** The file appears whole or not at all. */
export function writeBatches<Value>(
  file: string,
  { origin, namesCores }: { origin: string; namesCores: boolean },
  fill: (add: (batch: RecordBatch) => void) => Promise<Value>,
): Promise<Value> {
  return OutputFile.write(file, (writePlain) => {
    const write = compressedIfNamed(file, writePlain);
    const writer = new TraceWriter('native', (core) => (namesCores ? String(core) : undefined));
    write(`# ${origin.replace(/\s/g, ' ')}\n`);
    return fill((batch) => write(writer.bytesOf(batch)));
  });
}
