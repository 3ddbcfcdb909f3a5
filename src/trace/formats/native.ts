import { ADDRESS_SPACE } from '../../base/address';
import type { Entry, RecordEntry, TraceFormat } from '../format';
import { EVERYTHING, Operation } from '../records';
import { expected, readAddress, readSize, readWord, type Token, Tokens } from '../tokens';
import { QUOTING_DIRECTIVE, readQuotingDirective } from './native-source';

const LETTERS = {
  r: Operation.Read,
  l: Operation.Read,
  w: Operation.Write,
  s: Operation.Write,
  i: Operation.Fetch,
  m: Operation.Modify,
};

export const ACCESS_WORDS = {
  ...LETTERS,
  read: Operation.Read,
  load: Operation.Read,
  ld: Operation.Read,
  write: Operation.Write,
  store: Operation.Write,
  st: Operation.Write,
  fetch: Operation.Fetch,
  modify: Operation.Modify,
};

export const OPERATION_WORDS = { ...ACCESS_WORDS, flush: Operation.Flush, invalidate: Operation.Invalidate };

const NUMBERED_CORE = /^[cp]?\d+$/i;
const CORE_NAME = /^[a-z_][\w.-]*$/i;
const WORD = /[[\]@]|[^\s[\]@]+/g;

export const native: TraceFormat = {
  name: 'native',
  sample: 'R 0x1f40 8',
  signature: new RegExp(
    String.raw`^\s*(((\d+|[a-z_][\w.-]*)\s+)?((${Object.keys(OPERATION_WORDS).join('|')})[\s[]+(0x)?[0-9a-f]+[\s\]]*?` +
      String.raw`(\s+\d+)?(\s*@\s*\w+)?|flush|invalidate)\s*($|#|//)|(mark|region)\b|(source|warning)\s+")`,
    'i',
  ),
  usualLine: { operations: LETTERS, size: 'decimal', defaultSize: 1, hasCoreAndInstruction: true },

  readLine(text): Entry {
    if (QUOTING_DIRECTIVE.test(text)) return readQuotingDirective(text);
    const tokens = new Tokens(text, WORD);
    const first = tokens.peek().text.toLowerCase();
    if (first === 'region') return readRegion(new Tokens(text));
    if (first !== 'mark') return readRecord(tokens);
    tokens.next();
    return { type: 'mark', label: tokens.rest() };
  },
};

function readRecord(tokens: Tokens): RecordEntry {
  const core = namesCore(tokens) ? tokens.next() : undefined;
  const operation = readWord(
    tokens.next(),
    OPERATION_WORDS,
    'an operation (R, W, I, M, flush, invalidate), mark or region',
  );
  if (operation >= Operation.Flush && !tokens.hasMore()) {
    return { type: 'record', operation, core, address: 0n, size: EVERYTHING };
  }
  const address = readBracketedAddress(tokens);
  const size = tokens.hasMore() && tokens.peek().text !== '@' ? readSize(tokens.next(), 'decimal') : 1;
  const instruction = skip(tokens, '@') ? readAddress(tokens.next()) : undefined;
  tokens.expectEnd();
  return { type: 'record', operation, core, address, size, instruction };
}

/** A word that is no number names a core only if it is no operation and one follows it. */
function namesCore(tokens: Tokens): boolean {
  const isOperation = ({ text }: Token) => Object.hasOwn(OPERATION_WORDS, text.toLowerCase());
  const first = tokens.peek();
  return (
    NUMBERED_CORE.test(first.text) ||
    (CORE_NAME.test(first.text) && !isOperation(first) && isOperation(tokens.after(first)))
  );
}

function readBracketedAddress(tokens: Tokens): bigint {
  const isBracketed = skip(tokens, '[');
  const address = readAddress(tokens.next());
  if (isBracketed && !skip(tokens, ']')) throw expected('"]" after the address', tokens.peek());
  return address;
}

function skip(tokens: Tokens, punctuation: string): boolean {
  return tokens.peek().text === punctuation && tokens.next().text === punctuation;
}

function readRegion(tokens: Tokens): Entry {
  tokens.next();
  const name = tokens.next();
  if (!name.text) throw expected('a name, a start and an end, as in "region B 0x2000 0x3000"', name);
  const start = readAddress(tokens.next());
  const endToken = tokens.next();
  const end = readAddress(endToken, ADDRESS_SPACE);
  if (end <= start) throw expected('an end address above the start', endToken);
  tokens.expectEnd();
  return { type: 'region', region: { name: name.text, start, end } };
}

/** Whether a trace could name a core so. */
export function isCoreName(name: string): boolean {
  const isReserved = Object.hasOwn(OPERATION_WORDS, name.toLowerCase()) || /^(mark|region)$/i.test(name);
  return NUMBERED_CORE.test(name) || (CORE_NAME.test(name) && !isReserved);
}
