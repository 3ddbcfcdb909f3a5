// The output of Pin's two pinatrace tools. The second adds the size and the value.
import { Column, type TraceFormat } from '../format';
import { Operation } from '../records';
import { readAddress, readSize, readWord, Tokens } from '../tokens';

const OPERATIONS = { r: Operation.Read, w: Operation.Write };
const WORD = /:|[^\s:]+/g;

export const pin: TraceFormat = {
  name: 'pin',
  sample: '0x7f85d3b852d3: W 0x7fffc7177908',
  signature: /^\s*(0x)?[0-9a-f]+\s*:\s*[rw]\s+(0x|[0-9a-f]|\(nil\))/i,
  lastLine: '#eof',
  usualLine: {
    columns: [Column.Instruction, Column.Operation, Column.Address, Column.Size],
    optional: 1,
    radix: 16,
    operations: OPERATIONS,
  },

  readLine(text) {
    const tokens = new Tokens(text, WORD);
    const instruction = readAddress(tokens.next());
    if (tokens.peek().text === ':') tokens.next();
    const operation = readWord(tokens.next(), OPERATIONS, 'an operation (R or W)');
    const written = tokens.next();
    // The C library prints a null pointer so.
    const address = written.text === '(nil)' ? 0n : readAddress(written);
    const size = tokens.hasMore() ? readSize(tokens.next(), 'decimal') : 1;
    if (/^(0x)?[0-9a-f]+$/i.test(tokens.peek().text)) tokens.next();
    tokens.expectEnd();
    return { type: 'record', operation, address, size, instruction, written };
  },
};
