import { Column, type Doubt, type RecordEntry, type Study, type TraceFormat } from '../format';
import { Operation } from '../records';
import { fitsSignature, type Token, Tokens } from '../tokens';
import { doubtfulAddress, type Radix, radixOf, readAddressIn } from './address-radix';
import { looksLikeSize, OVERRIDE } from './column-doubts';

const WORD = /[^\s,;[\]{}]+/g;
const NUMBER = /^(0x)?[0-9a-f]+$/i;
const CHOOSE_HEX = `choose hex-addresses ${OVERRIDE}`;

/** Two or three bare numbers with only blanks between them are more likely the columns of another format. */
const signature =
  /^[\s[{]*(?:(?:0x)?[0-9a-f]+\s*(?:$|[,;\]}#]|\/\/)|0x[0-9a-f]+\s+0x|(?:(?:0x)?[0-9a-f]+\s+){3}(?:0x)?[0-9a-f]+\b)/i;

const wordsOf = (line: string): Token[] => new Tokens(line, WORD).all();

function formatIn(radix: Radix, name = 'addresses'): TraceFormat {
  return {
    name,
    sample: radix === 'decimal' ? '3, 180, 0x2b' : '3, b4, 2b',
    signature,
    usualLine: radix === 'binary' ? undefined : { columns: [Column.Address], radix: radix === 'decimal' ? 10 : 16 },
    readLine(text) {
      const records = wordsOf(text).map((written): RecordEntry => {
        const address = readAddressIn(radix, written, CHOOSE_HEX);
        return { type: 'record', operation: Operation.Read, address, size: 1, written };
      });
      return records.length === 1 ? records[0] : { type: 'records', records };
    },
  };
}

export const addresses: TraceFormat = { ...formatIn('decimal'), study, inDialect: (radix) => formatIn(radix as Radix) };

/** Only ever chosen by name. */
export const hexAddresses: TraceFormat = { ...formatIn('hexadecimal', 'hex-addresses'), study: () => ({ fitting: 0 }) };

function study(lines: string[]): Study {
  const rows = lines
    .map((line, index) => (fitsSignature(signature, line) ? wordsOf(line).map((token) => ({ ...token, index })) : []))
    .filter((row) => row.length > 0 && 2 * row.filter(({ text }) => NUMBER.test(text)).length > row.length);
  const doubtful = doubtfulAddress(rows.flat(), true);
  const doubt = doubtful && {
    index: doubtful.token.index,
    token: doubtful.token,
    message: `${doubtful.remark}. Write 0x before each hexadecimal address, or choose addresses or hex-addresses ${OVERRIDE}`,
  };
  // One line of numbers is a list, though din would take all but two of them for a comment.
  const fitting = rows.length + (lines.length === 1 && rows.length === 1 ? 0.5 : 0);
  return { fitting, dialect: radixOf(rows.flat()), doubt: doubtAboutColumns(rows) ?? doubt };
}

/** A table with no header, of which one column is sizes or flags. */
function doubtAboutColumns(rows: (Token & { index: number })[][]): Doubt | undefined {
  const width = rows.at(0)?.length ?? 0;
  if (rows.length < 2 || width < 2 || width > 5 || rows.some((row) => row.length !== width)) return undefined;
  const token = rows[0].find((_, column) =>
    rows.every((row) => looksLikeSize(row[column]) || row[column].text === '0'),
  );
  const message =
    'This column does not look like addresses, but every number is read as one. ' +
    `Add a header such as "address,size", or choose addresses ${OVERRIDE}`;
  return token && { index: token.index, token, message };
}
