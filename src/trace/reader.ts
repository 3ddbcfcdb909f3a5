import { joinBytes, sniffEncoding, transcoderFrom } from '../base/encoding';
import { inputError } from '../base/problem';
import { type DecodeOptions, LineDecoder, type TraceSummary } from './decoder';
import { type Detection, detectFormat, SAMPLE_BYTES } from './detect';
import { formatNamed } from './formats';
import { LineSplitter } from './line-splitter';

/** Reads a trace from chunks of its uncompressed bytes, cut anywhere. A chunk is not kept after `push` returns. */
export class TraceReader {
  /** Known once the start of the trace has been pushed. */
  detection: Detection | undefined;
  private head: Uint8Array[] = [];
  private headLength = 0;
  private stages:
    { toUtf8: (chunk: Uint8Array) => Uint8Array; splitter: LineSplitter; decoder: LineDecoder } | undefined;

  constructor(private readonly options: DecodeOptions) {}

  /** The cores that the trace has named, if no config limits them. */
  get coresNamed(): string[] {
    return [...(this.stages?.decoder.coreNames.met ?? [])];
  }

  push(chunk: Uint8Array): void {
    if (this.stages) {
      this.stages.splitter.push(this.stages.toUtf8(chunk));
      return;
    }
    this.head.push(new Uint8Array(chunk));
    this.headLength += chunk.length;
    if (this.headLength >= SAMPLE_BYTES) this.start();
  }

  finish(): TraceSummary {
    const { splitter, decoder } = this.stages ?? this.start();
    splitter.finish();
    return decoder.finish();
  }

  private start() {
    const head = joinBytes(this.head);
    this.head = [];
    const encoding = sniffEncoding(head);
    let sample = new TextDecoder(encoding).decode(head.subarray(0, SAMPLE_BYTES));
    if (head.length >= SAMPLE_BYTES)
      sample = sample.slice(0, Math.max(sample.lastIndexOf('\n'), sample.lastIndexOf('\r')));

    const named = formatNamed(this.options.format);
    const detection = named ? { format: named, fit: 1 } : detectFormat(sample);
    if (detection.fit < 0.5 && sample.includes('\0')) {
      throw inputError('binary', 'This is a binary file, not a text trace', { file: this.options.file });
    }
    this.detection = detection;
    const decoder = new LineDecoder(detection, this.options);
    this.stages = { toUtf8: transcoderFrom(encoding), splitter: new LineSplitter(decoder), decoder };
    this.push(head);
    return this.stages;
  }
}
