import { hex, highHalf, lowHalf } from '../base/address';
import { LIMITS } from '../base/limits';
import { InputError, inputError, type Problem } from '../base/problem';
import { formatBytes, formatCount, listOf } from '../base/words';
import { CoreNames } from './core-names';
import type { Detection } from './detect';
import { describeDoubt } from './doubt';
import type { RecordEntry } from './format';
import { FORMAT_NAMES } from './formats';
import { native } from './formats/native';
import type { LineSink } from './line-splitter';
import { BATCH_CAPACITY, RecordBatch } from './records';
import { findBreak, lastByteOfBreak, UsualLineScanner } from './scanner';
import { BadLine, isBlankOrComment, type Token } from './tokens';

/** What the config says about reading a trace. */
export interface ReadSettings {
  /** Overrides detection. */
  format?: string;
  /** Without them, any core is accepted. */
  coreIds?: readonly string[];
  addressBits?: number;
}

export interface DecodeOptions extends ReadSettings {
  /** The trace's name in messages. */
  file: string;
  onBatch(batch: RecordBatch): void;
  /** Collects bad lines. Without it the first one throws. */
  onBadLine?(problem: Problem): void;
}

export interface TraceSummary {
  format: string;
  /** Lines that are neither records, directives, comments nor blank. */
  passedOver: number;
  warnings: Problem[];
}

const utf8 = new TextDecoder();

/** Turns whole lines of one format into batches of records. */
export class LineDecoder implements LineSink {
  private readonly batch = new RecordBatch();
  private readonly scanner: UsualLineScanner;
  readonly coreNames: CoreNames;
  private readonly warnings: Problem[] = [];
  private nextLine = 1;
  private passedOver = 0;
  private hasRecords = false;
  private rival: Detection['rival'];

  constructor(
    private readonly detection: Detection,
    private readonly options: DecodeOptions,
  ) {
    this.coreNames = new CoreNames(options.coreIds);
    this.scanner = new UsualLineScanner(detection.format.usualLine, this.coreNames.indexes, options.addressBits ?? 64);
    this.rival = detection.rival;
  }

  lines(bytes: Uint8Array, start: number, end: number): void {
    const { batch, scanner } = this;
    if (this.nextLine > LIMITS.traceLines) {
      const message = `The trace is over the limit of ${formatCount(LIMITS.traceLines)} lines`;
      throw inputError('limit', message, { file: this.options.file });
    }
    for (let at = start; at < end;) {
      // The scanner knows the doubts of its own format only, so the start of a native trace with a rival goes slowly.
      const looksForDoubts = this.rival !== undefined && this.detection.format === native && this.nextLine < 1000;
      if (!looksForDoubts) {
        const countBefore = batch.count;
        scanner.stopsAtDoubts = this.rival !== undefined;
        at = scanner.scan(bytes, at, end, batch, this.nextLine);
        this.nextLine += batch.count - countBefore;
      }
      if (at < end && batch.count < BATCH_CAPACITY) {
        const lineEnd = findBreak(bytes, at);
        if (lineEnd - at > LIMITS.traceLineBytes) this.lineTooLong();
        this.readUnusualLine(utf8.decode(bytes.subarray(at, lineEnd)));
        this.nextLine++;
        at = lastByteOfBreak(bytes, lineEnd) + 1;
      }
      if (batch.count === BATCH_CAPACITY || batch.directives.length === BATCH_CAPACITY) this.sendBatch();
    }
  }

  lineTooLong(): never {
    const span = { line: this.nextLine, column: 1, endColumn: 2 };
    const message = `This line is over the limit of ${formatBytes(LIMITS.traceLineBytes)}; a trace has one record a line`;
    throw inputError('limit', message, { file: this.options.file, span });
  }

  finish(): TraceSummary {
    this.sendBatch();
    const { passedOver, warnings } = this;
    if (passedOver > 0 && !this.hasRecords) {
      const message = 'The trace has no records. Valgrind writes them with --tool=lackey --trace-mem=yes';
      warnings.push({ severity: 'warning', code: 'no-records', message, file: this.options.file });
    }
    return { format: this.detection.format.name, passedOver, warnings };
  }

  private sendBatch(): void {
    if (this.batch.count === 0 && this.batch.directives.length === 0) return;
    this.hasRecords ||= this.batch.count > 0;
    this.options.onBatch(this.batch);
    this.batch.clear();
  }

  private readUnusualLine(text: string): void {
    if (isBlankOrComment(text)) return;
    try {
      const entry = this.detection.format.readLine(text);
      if (entry.type === 'other-text') this.passedOver++;
      else if (entry.type === 'record') this.addRecord(entry, text);
      else this.batch.directives.push({ ...entry, index: this.batch.count, line: this.nextLine });
    } catch (error) {
      if (!(error instanceof BadLine)) throw error;
      const problem = this.problemAt(error.token, text, 'error', error.code, this.explain(error));
      if (!this.options.onBadLine) throw new InputError([problem]);
      this.options.onBadLine(problem);
    }
  }

  private addRecord(record: RecordEntry, text: string): void {
    const { batch } = this;
    this.checkWidth(record.address, text);
    batch.cores[batch.count] = record.core ? this.coreNames.indexOf(record.core) : 0;
    const index = batch.count++;
    batch.operations[index] = record.operation;
    batch.highs[index] = highHalf(record.address);
    batch.lows[index] = lowHalf(record.address);
    batch.sizes[index] = record.size;
    batch.lines[index] = this.nextLine;
    if (record.instruction !== undefined) {
      batch.instructionHighs[index] = highHalf(record.instruction);
      batch.instructionLows[index] = lowHalf(record.instruction);
      batch.hasInstructions = true;
    }

    const doubt = this.rival && describeDoubt(text, this.detection.format, this.rival);
    if (doubt) {
      this.warnings.push(this.problemAt(doubt.token, text, 'warning', 'ambiguous-format', doubt.message));
      this.rival = undefined;
    }
  }

  private checkWidth(address: bigint, text: string): void {
    const { addressBits = 64 } = this.options;
    if (address >> BigInt(addressBits) === 0n) return;
    // Formats may round the last digit, so look for the others.
    const written = new RegExp(`(0x)?0*${address.toString(16).slice(0, -1)}[0-9a-f]\\b`, 'i').exec(text);
    const message = `${hex(address)} does not fit the config's ${addressBits}-bit addresses`;
    throw new BadLine({ text: written?.[0] ?? text, start: written?.index ?? 0 }, message, 'wide-address');
  }

  private explain({ code, message }: BadLine): string {
    const { format, fit } = this.detection;
    if (code !== 'bad-record') return message;
    if (fit > 0) return `${message}. The trace is read as ${format.name}, with records like "${format.sample.trim()}"`;
    return `${message}. No line fits a known format (${listOf(FORMAT_NAMES)}); a native record is "${native.sample}"`;
  }

  private problemAt(token: Token, text: string, severity: Problem['severity'], code: string, message: string): Problem {
    const column = token.start + 1;
    const span = { line: this.nextLine, column, endColumn: column + Math.max(1, token.text.length) };
    return { severity, code, message, file: this.options.file, span, excerpt: text };
  }
}
