import { LIMITS } from '../../base/limits';
import { Byte, HEX_DIGITS, lastByteOfBreak, tooWideBits } from './bytes';
import { Column, type UsualColumns } from '../format';
import { BATCH_CAPACITY, Operation, type RecordBatch } from '../records';
import type { LineScanner } from './scanner';

/** Five bits each make a word a small integer. */
const LONGEST_WORD = 6;
/** A double holds these exactly. */
const MOST_DECIMAL_DIGITS = 15;
const MOST_COUNT_DIGITS = 9;
const UNUSUAL = -1;

const isLetter = (byte: number) => ((byte | Byte.LowerCase) - Byte.LowerA) >>> 0 < 26;
const isDigit = (byte: number) => (byte - Byte.Zero) >>> 0 < 10;
const isBreak = (byte: number) => byte === Byte.LineFeed || byte === Byte.CarriageReturn;

/** Each of its steps returns the offset after what it read, or `UNUSUAL`. */
export class ColumnScanner implements LineScanner {
  nextLine = 1;
  stopsAtAmbiguities = false;
  private readonly columns: Uint8Array;
  private readonly required: number;
  private readonly separator: number;
  private readonly isHexadecimal: boolean;
  private readonly tooWide: { high: number; low: number };
  /** Operations by word. Those of one letter are most of them, and an array is faster. */
  private readonly letters = new Int8Array(32).fill(-1);
  private readonly words = new Map<number, Operation>();

  constructor(
    { columns, optional = 0, separator, radix, operations = {} }: UsualColumns,
    private readonly coreIndexes: Int16Array,
    addressBits: number,
  ) {
    this.columns = Uint8Array.from(columns);
    this.required = columns.length - optional;
    this.separator = separator?.charCodeAt(0) ?? -1;
    this.isHexadecimal = radix === 16;
    this.tooWide = tooWideBits(addressBits);
    for (const [word, operation] of Object.entries(operations)) {
      const key = new TextEncoder().encode(word).reduce((bits, byte) => (bits << 5) | (byte & 31), 0);
      if (word.length === 1) this.letters[key] = operation;
      else if (word.length <= LONGEST_WORD && /^[a-z]+$/.test(word)) this.words.set(key, operation);
    }
  }

  scan(bytes: Uint8Array, start: number, end: number, batch: RecordBatch, firstLine: number): number {
    let [lineStart, line] = [start, firstLine];
    while (lineStart < end && batch.count < BATCH_CAPACITY - 1) {
      const lineEnd = this.scanLine(bytes, lineStart, batch, line);
      if (lineEnd === UNUSUAL) break;
      lineStart = lastByteOfBreak(bytes, lineEnd) + 1;
      line++;
    }
    this.nextLine = line;
    return lineStart;
  }

  private scanLine(bytes: Uint8Array, start: number, batch: RecordBatch, line: number): number {
    const { columns, separator } = this;
    const index = batch.count;
    let records = 1;
    let at = start;
    batch.operations[index] = Operation.Read;
    batch.sizes[index] = 1;
    batch.cores[index] = 0;
    while (bytes[at] === Byte.Space) at++;
    for (let position = 0; ;) {
      const column: Column = columns[position++];
      at = this.scanCell(column, bytes, at, batch, index);
      if (at === UNUSUAL) return UNUSUAL;
      if (column === Column.WriteBack) records++;
      const cellEnd = at;
      while (bytes[at] === Byte.Space || (bytes[at] === Byte.Tab && separator < 0)) at++;
      if (isBreak(bytes[at])) {
        if (position < this.required || at - start > LIMITS.traceLineBytes) return UNUSUAL;
        break;
      }
      if (position === columns.length || (separator < 0 ? at === cellEnd : bytes[at++] !== separator)) return UNUSUAL;
      while (bytes[at] === Byte.Space) at++;
    }
    batch.lines[index] = batch.lines[index + records - 1] = line;
    batch.count += records;
    return at;
  }

  private scanCell(column: Column, bytes: Uint8Array, at: number, batch: RecordBatch, index: number): number {
    switch (column) {
      case Column.Address:
        return this.scanAddress(bytes, at, batch.highs, batch.lows, index);
      case Column.Operation:
        return this.scanOperation(bytes, at, batch, index);
      case Column.Instruction: {
        batch.hasInstructions = true;
        const end = this.scanAddress(bytes, at, batch.instructionHighs, batch.instructionLows, index);
        return end !== UNUSUAL && this.separator < 0 && bytes[end] === Byte.Colon ? end + 1 : end;
      }
      case Column.WriteBack:
        batch.operations[index + 1] = Operation.Write;
        batch.sizes[index + 1] = 1;
        batch.cores[index + 1] = 0;
        batch.countInstructions(index + 1, 0);
        return this.scanAddress(bytes, at, batch.highs, batch.lows, index + 1);
      case Column.UnusedText:
        return this.skipText(bytes, at);
      default:
        return this.scanCount(column, bytes, at, batch, index);
    }
  }

  private scanAddress(bytes: Uint8Array, cell: number, highs: Int32Array, lows: Int32Array, index: number): number {
    const hasPrefix = bytes[cell] === Byte.Zero && (bytes[cell + 1] | Byte.LowerCase) === Byte.LowerX;
    const start = hasPrefix ? cell + 2 : cell;
    let at = start;
    let high = 0;
    let low = 0;
    if (hasPrefix || this.isHexadecimal) {
      for (let digit; (digit = HEX_DIGITS[bytes[at]]) >= 0; at++) {
        high = (high << 4) | (low >>> 28);
        low = (low << 4) | digit;
      }
      if (at - start > 16) return UNUSUAL;
    } else {
      let value = 0;
      for (; isDigit(bytes[at]); at++) value = value * 10 + (bytes[at] - Byte.Zero);
      if (at - start > MOST_DECIMAL_DIGITS) return UNUSUAL;
      high = (value / 2 ** 32) | 0;
      low = value | 0;
    }
    highs[index] = high;
    lows[index] = low;
    return at === start || ((high & this.tooWide.high) | (low & this.tooWide.low)) !== 0 ? UNUSUAL : at;
  }

  private scanOperation(bytes: Uint8Array, start: number, batch: RecordBatch, index: number): number {
    let at = start;
    let key = 0;
    for (; isLetter(bytes[at]) && at - start < LONGEST_WORD; at++) key = (key << 5) | (bytes[at] & 31);
    const operation = key < 32 ? this.letters[key] : (this.words.get(key) ?? -1);
    batch.operations[index] = operation;
    return operation < 0 ? UNUSUAL : at;
  }

  private scanCount(column: Column, bytes: Uint8Array, start: number, batch: RecordBatch, index: number): number {
    let at = start;
    let value = 0;
    for (; isDigit(bytes[at]); at++) value = (value * 10 + bytes[at] - Byte.Zero) | 0;
    if (at === start) return UNUSUAL;
    if (column === Column.UnusedNumber) return at;
    if (at - start > MOST_COUNT_DIGITS) return UNUSUAL;
    if (column === Column.Size) {
      batch.sizes[index] = value;
      return value === 0 || value > LIMITS.accessSize ? UNUSUAL : at;
    }
    if (column === Column.Core) {
      const core = value < this.coreIndexes.length ? this.coreIndexes[value] : -1;
      batch.cores[index] = core;
      return core < 0 ? UNUSUAL : at;
    }
    batch.countInstructions(index, value + 1);
    return at;
  }

  private skipText(bytes: Uint8Array, start: number): number {
    let at = start;
    for (let byte; (byte = bytes[at]) !== this.separator && !isBreak(byte); at++) {
      const mayStartComment = byte === Byte.Hash || (byte === Byte.Slash && bytes[at + 1] === Byte.Slash);
      if (byte === Byte.Quote || mayStartComment) return UNUSUAL;
    }
    return at;
  }
}
