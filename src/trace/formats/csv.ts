import { listOf, quoted } from '../../base/words';
import { Column, type Ambiguity, type Entry, type SampleAnalysis, type TraceFormat } from '../format';
import { EVERYTHING, Operation } from '../records';
import { BadLine, expected, readSize, readWord, type Token } from '../tokens';
import { ambiguousAddress, type PlacedToken, type Radix, radixOf, readAddressIn } from './address-radix';
import { cellsOf, columnNamed, type Header, readHeader } from './csv-header';
import { ACCESS_WORDS, isCoreName, OPERATION_WORDS } from './native';

/** A longer title is more likely another kind of file. */
const HEADER_WITHIN = 10;
const NAME_IT_HEX = 'call the column "address (hex)"';
/** A spreadsheet's empty row, or its hint at the separator. */
const LAYOUT = /^[\s,;"]*($|# |\/\/)|^\s*"?sep=.?"?\s*$/i;

export const csv: TraceFormat = {
  name: 'csv',
  sample: 'address,operation,size,core',
  summary: 'Rows under a header like `address,operation,size,core`',
  signature: /(?!)/,
  readLine(text) {
    throw expected('a header that names the columns, such as "address,operation,size"', { text, start: 0 });
  },
  analyseSample,
  inDialect(dialect) {
    const [line, address, instruction] = JSON.parse(dialect) as [string, Radix, Radix];
    const header = readHeader(line);
    return header ? underHeader(header, { address, instruction }) : csv;
  },
};

type Radixes = Record<'address' | 'instruction', Radix>;

const hasHexSizes = ({ columns, radixes }: Header) => radixes[columns.indexOf(Column.Size)] === 'hexadecimal';

function underHeader(header: Header, radixes: Radixes): TraceFormat {
  const { columns, separator, cells } = header;
  const { address: radix } = radixes;
  const usualLine = { columns, separator, radix: radix === 'decimal' ? 10 : 16, operations: ACCESS_WORDS } as const;
  const examples = ['0x1f40', 'R', '8', '0', '0x401136'];
  return {
    ...csv,
    sample: cells
      .map((_, position) => examples.at(columns[position]) ?? '…')
      .join(separator === '\t' ? ' ' : separator),
    // A spreadsheet's errors, such as #N/A.
    falseComment: /^#(N\/A|[A-Z/0]+[!?]|#{3,}[,;\t])/,
    usualLine: radix === 'binary' || radix !== radixes.instruction || hasHexSizes(header) ? undefined : usualLine,
    readLine: (text) => readRow(text, header, radixes),
  };
}

function readRow(text: string, header: Header, radixes: Radixes): Entry {
  const { columns, separator, cells: names } = header;
  if (LAYOUT.test(text)) return { type: 'layout' };
  const cells = cellsOf(text, separator);
  const cellOf = (column: Column) => (columns.includes(column) ? cells.at(columns.indexOf(column)) : undefined);
  const isHeader = (other: Token, position: number) =>
    other.text.toLowerCase() === names.at(position)?.text.toLowerCase();
  if (cells.length === names.length && cells.every(isHeader)) return { type: 'layout' };

  const extra = cells.slice(columns.length).find((cell) => cell.text !== '');
  if (extra) throw new BadLine(extra, `This row has more cells than the header's ${columns.length}`);
  const missing = columns.findIndex((column, position) => position >= cells.length && column !== Column.UnusedText);
  if (missing >= 0) throw expected(`a cell for ${quoted(names[missing].text)}`, { text: '', start: text.length });

  const [written = { text: '', start: 0 }, word, size, core, instruction] = [
    Column.Address,
    Column.Operation,
    Column.Size,
    Column.Core,
    Column.Instruction,
  ].map(cellOf);
  if (word?.text === '') throw new BadLine(word, 'The cell for the operation is empty');
  const operation = word ? readWord(word, OPERATION_WORDS, 'an operation (R, W, I or M)') : Operation.Read;
  const named = core?.text ? core : undefined;
  if (named && !isCoreName(named.text)) throw expected('a core, as a number or one word', named);
  if (operation >= Operation.Flush && !written.text)
    return { type: 'record', operation, core: named, address: 0n, size: EVERYTHING };
  if (!written.text) throw new BadLine(written, 'The cell for the address is empty');
  return {
    type: 'record',
    operation,
    core: named,
    written,
    address: readAddressIn(radixes.address, written, NAME_IT_HEX),
    size: !size?.text ? 1 : hasHexSizes(header) ? readSize(size, 'hexadecimal') : sizeIn(size),
    instruction: instruction?.text
      ? readAddressIn(radixes.instruction, instruction, 'call the column "pc (hex)"')
      : undefined,
  };
}

/** A spreadsheet may write 4 as 4.0 or 4E+00. */
function sizeIn({ text, start }: Token): number {
  const isWholeFloat =
    /^\d+(\.\d+)?(e\+\d\d?)?$/i.test(text) && Number.isSafeInteger(Number(text)) && !/^\d+\.\d{3}$/.test(text);
  return readSize(
    { text: isWholeFloat ? String(Number(text)) : text, start },
    /^0x/i.test(text) ? 'hexadecimal' : 'decimal',
  );
}

function analyseSample(lines: string[]): SampleAnalysis {
  const headers = lines.slice(0, HEADER_WITHIN).map(readHeader);
  // A title may be "Addresses", so the header is the line that names the most.
  const named = headers.map((header) => header?.columns.filter((column) => column !== Column.UnusedText).length ?? 0);
  const headerIndex = named.indexOf(Math.max(...named));
  const header = headers.at(headerIndex);
  if (!header) return { fitting: 0 };

  const isTable = header.columns.length > 1;
  const rows = lines.map((line, index) => (index > headerIndex ? cellsOrNone(line, header.separator) : []));
  const numbersIn = (column: Column) =>
    rows.flatMap((cells, index): PlacedToken[] => {
      const cell =
        header.columns.includes(column) && cells.length > 1 === isTable && cells.at(header.columns.indexOf(column));
      return cell && /^(0x)?[0-9a-f]+$/i.test(cell.text) ? [{ ...cell, index }] : [];
    });
  const said = (column: Column) => header.radixes[header.columns.indexOf(column)];
  const [addresses, instructions] = [Column.Address, Column.Instruction].map(numbersIn);
  const radix = said(Column.Address) ?? radixOf(addresses);
  const isCodeHex = radixOf(instructions) === 'hexadecimal';
  const isList = !isTable && (addresses.length === 0 || rows.some((cells) => cells.length > 1));
  return {
    // The header counts, and so wins over a list of addresses that the rows would also fit.
    fitting: isList ? 0 : addresses.length + 1,
    headerIndex,
    dialect: JSON.stringify([
      lines[headerIndex],
      radix,
      said(Column.Instruction) ?? (isCodeHex ? 'hexadecimal' : radix),
    ]),
    ambiguity:
      headerAmbiguity(header, headerIndex) ?? (said(Column.Address) ? undefined : radixAmbiguity(addresses, isTable)),
  };
}

function cellsOrNone(line: string, separator: string): Token[] {
  try {
    return cellsOf(line, separator);
  } catch {
    return [];
  }
}

function radixAmbiguity(addresses: PlacedToken[], isTable: boolean): Ambiguity | undefined {
  const ambiguous = ambiguousAddress(addresses, !isTable);
  const advice = `To settle it, ${NAME_IT_HEX} or "address (decimal)"`;
  return (
    ambiguous && { index: ambiguous.token.index, token: ambiguous.token, message: `${ambiguous.remark}. ${advice}` }
  );
}

/** A column that is not used may be the one that is missing, under a name that is not known. */
function headerAmbiguity({ cells, columns }: Header, index: number): Ambiguity | undefined {
  const unused = cells.filter(({ text }, position) => text && columns[position] === Column.UnusedText);
  const duplicate = unused.find(({ text }) => columnNamed(text) !== Column.UnusedText);
  if (duplicate)
    return {
      index,
      token: duplicate,
      message: `The column ${quoted(duplicate.text)} is not used, since an earlier one means the same`,
    };
  const lacks = [
    ...(columns.includes(Column.Operation) ? [] : ['"operation", so every access is a read']),
    ...(columns.includes(Column.Size) ? [] : ['"size", so every access is 1 byte']),
  ];
  const token = unused.find(
    ({ text }) => !/time|cycle|tick|index|note|comment|value|#|^(id|no?|seq|data|access)$/i.test(text),
  );
  if (!token || lacks.length === 0) return undefined;
  return { index, token, message: `The column ${quoted(token.text)} is not used, and none is called ${listOf(lacks)}` };
}
