// MemPath's text images: `entry`, `text`, `data`, `bss` and `stack` records, with numbers as C reads them.
import { LIMITS } from '../base/limits';
import type { Problem, Span } from '../base/problem';
import { counted, formatBytes, formatCount, quoted } from '../base/words';
import { hexOfWord } from './disassembly';
import { overlap, type Program, type Segment } from './program';

const RECORDS = ['entry', 'text', 'data', 'bss', 'stack'];
const NO_BYTES = new Uint8Array();
const DEFAULT_STACK: Segment = { name: 'stack', start: 0x7fff_0000, size: 4096, bytes: NO_BYTES, isWritable: true };
const MOST_PROBLEMS = 100;

interface Word {
  text: string;
  span: Span;
}

export interface Image {
  /** Missing if there is an error. */
  program?: Program;
  /** The words of the text, as far as they could be read. */
  code: { address: number; value: number; span: Span }[];
  problems: Problem[];
}

export function isImage(head: string): boolean {
  const lines =
    head
      .slice(0, 4096)
      .replace(/(#|\/\/).*/g, '')
      .match(/\S.*/g) ?? [];
  return lines
    .slice(0, 11)
    .some((line) => /^(entry\s+\d\w*|(text|data|bss|stack)\s+\d\w*\s+\d\w*(\s+\d\w*)*)\s*$/i.test(line));
}

export const readImage = (text: string, file: string): Image => new ImageReader(text, file).read();

const isRecord = (word: Word | undefined) => RECORDS.includes(word?.text.toLowerCase() ?? '');

class ImageReader {
  private readonly lines: string[];
  private readonly words: Word[];
  private at = 0;
  private readonly problems: Problem[] = [];
  private readonly code: Image['code'] = [];
  private readonly segments: Segment[] = [];
  private entry: { address: number; word: Word } | undefined;

  constructor(
    text: string,
    private readonly file: string,
  ) {
    this.lines = text.split(/\r\n?|\n/);
    this.words = this.lines.flatMap((line, index) =>
      Array.from(line.replace(/(#|\/\/).*/, '').matchAll(/\S+/g), ({ 0: word, index: column }) => ({
        text: word,
        span: { line: index + 1, column: column + 1, endColumn: column + 1 + word.length },
      })),
    );
  }

  read(): Image {
    while (this.at < this.words.length && this.problems.length < MOST_PROBLEMS) this.readRecord();
    const program = this.hasErrors ? undefined : this.finish();
    return { program: this.hasErrors ? undefined : program, code: this.code, problems: this.problems };
  }

  private get hasErrors(): boolean {
    return this.problems.some(({ severity }) => severity === 'error');
  }

  private readRecord(): void {
    const first = this.words[this.at++];
    const rest: Word[] = [];
    while (this.at < this.words.length && !isRecord(this.words[this.at])) rest.push(this.words[this.at++]);
    const name = first.text.toLowerCase();
    if (!isRecord(first))
      return this.complain(
        first,
        `Expected entry, text, data, bss or stack, but found ${quoted(first.text)}. A comment starts with #`,
      );

    const hasWords = name === 'text' || name === 'data';
    const fields =
      name === 'entry' ? ['an address'] : ['an address', hasWords ? 'a count of words' : 'a size in bytes'];
    if (rest.length < fields.length) return this.complain(first, `${name} needs ${fields.join(' and ')}`);
    const [start, count] = fields.map((what, index) => this.numberIn(rest[index], what));
    const body = rest.slice(fields.length);
    if (!hasWords && body.length > 0)
      this.complain(body[0], `Expected entry, text, data, bss or stack, but found ${quoted(body[0].text)}`);
    if (name === 'entry') {
      if (this.entry) this.complain(first, 'There is an entry already');
      this.entry = { address: start, word: rest[0] };
      return;
    }
    const bytes = hasWords ? this.readWords(body, name === 'text' ? start : undefined) : NO_BYTES;
    if (Number.isNaN(start + count)) return;
    if (hasWords && count !== body.length)
      return this.complain(
        rest[1],
        `This says ${counted(count, 'word')}, but there ${body.length === 1 ? 'is' : 'are'} ${formatCount(body.length)}`,
        'error',
        String(body.length),
      );
    this.add({ name, start, size: hasWords ? 4 * count : count, bytes, isWritable: name !== 'text' }, rest[0]);
  }

  private readWords(words: Word[], codeAt: number | undefined): Uint8Array {
    const view = new DataView(new ArrayBuffer(4 * words.length));
    words.forEach((word, index) => {
      const value = this.numberIn(word, 'a 32-bit word', true);
      view.setInt32(4 * index, value, true);
      if (codeAt !== undefined && !Number.isNaN(value))
        this.code.push({ address: codeAt + 4 * index, value: value | 0, span: word.span });
    });
    return new Uint8Array(view.buffer);
  }

  private add(segment: Segment, word: Word): void {
    const { name, start, size } = segment;
    const overlapped = this.segments.find((other) => overlap(other, segment));
    const total = this.segments.reduce((bytes, other) => bytes + other.size, size);
    if (start % 4 !== 0 && name !== 'bss') this.complain(word, `${name} must start at a multiple of 4`);
    else if (start + size > 2 ** 32) this.complain(word, `This ${name} runs past the end of the 32-bit addresses`);
    else if (total > LIMITS.programMemory)
      this.complain(word, `The program is over the limit of ${formatBytes(LIMITS.programMemory)} of memory`);
    else if (this.segments.length >= LIMITS.programSegments)
      this.complain(word, `The program is over the limit of ${LIMITS.programSegments} segments`);
    else if ((name === 'text' || name === 'stack') && this.segments.some((other) => other.name === name))
      this.complain(word, `There is a ${name} already`);
    else if (overlapped)
      this.complain(
        word,
        `This ${name} overlaps the ${overlapped.name} from ${hexOfWord(overlapped.start)} to ${hexOfWord(overlapped.start + overlapped.size - 1)}`,
      );
    else this.segments.push(segment);
  }

  private finish(): Program | undefined {
    const { segments, entry, words } = this;
    const text = segments.find(({ name }) => name === 'text');
    if (!text) {
      this.complain(words.at(0), 'The image has no text, as in "text 0x1000 1" and then a word');
      return undefined;
    }
    const [start, end] = [text.start, text.start + text.size];
    if (entry && (entry.address % 4 !== 0 || entry.address < start || entry.address > end))
      this.complain(
        entry.word,
        `The entry must be a word of the text, from ${hexOfWord(start)} up to ${hexOfWord(end)}`,
      );
    const stack = segments.find(({ name }) => name === 'stack') ?? DEFAULT_STACK;
    if (!segments.some((segment) => overlap(segment, stack))) segments.push(stack);
    return {
      entry: entry?.address ?? start,
      stackPointer: stack.start + stack.size,
      text: { start, end },
      segments,
      functions: [],
      data: segments.filter(({ size }) => size > 0).sort((a, b) => a.start - b.start),
      spans: this.code.map(({ span }) => span),
    };
  }

  /** NaN, once it has complained. */
  private numberIn(word: Word, what: string, mayBeNegative = false): number {
    const [, minus, digits = ''] = /^(-?)(0x[0-9a-f]+|0[0-7]*|[1-9]\d*)$/i.exec(word.text) ?? [];
    const isOctal = /^0\d/.test(digits);
    const value = (minus ? -1 : 1) * Number(isOctal ? `0o${digits}` : digits || NaN);
    if (isOctal && Math.abs(value) > 7 && !this.problems.some(({ severity }) => severity === 'warning'))
      this.complain(
        word,
        'A number that starts with 0 is octal, as in C; hexadecimal needs 0x',
        'warning',
        `0x${digits}`,
      );
    if (value < 2 ** 32 && value >= (mayBeNegative ? -(2 ** 31) : 0)) return value;
    const isBareHex = Number.isNaN(value) && /^[0-9a-f]{1,8}$/i.test(word.text);
    this.complain(
      word,
      `Expected ${what}, but found ${quoted(word.text)}${isBareHex ? '; hexadecimal needs 0x' : ''}`,
      'error',
      isBareHex ? `0x${word.text}` : undefined,
    );
    return NaN;
  }

  private complain(
    word: Word | undefined,
    message: string,
    severity: Problem['severity'] = 'error',
    replacement?: string,
  ): void {
    if (this.problems.length === MOST_PROBLEMS) return;
    const place = word && { span: word.span, excerpt: this.lines[word.span.line - 1] };
    this.problems.push({
      severity,
      code: 'image',
      message,
      file: this.file,
      ...place,
      replacements: replacement === undefined ? undefined : [replacement],
    });
  }
}
