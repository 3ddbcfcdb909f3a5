import {
  CST,
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  parseDocument,
  visit,
  type YAMLError,
} from 'yaml';
import { LIMITS } from '../../base/limits';
import { InputError, inputError, type Problem } from '../../base/problem';
import { formatCount, quoted } from '../../base/words';
import type { SourceText } from './source-text';
import type { ConfigMap, ConfigNode, Place, Scalar } from './tree';

/** The most that a value needs of scalars, anchors and punctuation, or nearly. */
const MARKS_PER_VALUE = 3;

const PLAIN_WORDS: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: 'YAML cannot be indented with tabs; use spaces',
  RESOURCE_EXHAUSTION: `The config is over the limit of ${LIMITS.configDepth} levels of nesting`,
  MULTIPLE_DOCS: 'A config is one YAML document; remove the "---" that starts another',
  BLOCK_AS_IMPLICIT_KEY: 'Two keys run together here; give each its own line, and check its indentation',
  MULTILINE_IMPLICIT_KEY: 'Expected "key: value", with a colon and a space; a comment starts with #',
  BAD_DQ_ESCAPE: 'A backslash in double quotes starts an escape; use single quotes, or write the path with /',
};

export function readYaml(source: SourceText): ConfigNode {
  refuseIfTooLarge(source);
  // Without intAsBigInt, numbers above 2^53 would round silently. The parser's own check of keys takes quadratic time.
  const document = parseDocument(source.text, { intAsBigInt: true, prettyErrors: false, uniqueKeys: false });
  const error = document.errors.at(0); // Later errors mostly follow from the first.
  if (error) throw new InputError([syntaxProblem(error, source)]);
  const start = source.placeOf(0, source.text.search(/[:\n]|$/));
  return document.contents
    ? new TreeBuilder(document, source).build(document.contents, start, 0)
    : { value: new Map(), place: start };
}

function tooLarge(place: Place): InputError {
  const limits = `${formatCount(LIMITS.configNodes)} values or ${LIMITS.configDepth} levels of nesting`;
  return inputError('limit', `With its aliases expanded, the config is over the limit of ${limits}`, place);
}

/** Parsing a large config takes seconds, and counting its words does not. */
function refuseIfTooLarge(source: SourceText): void {
  if (source.text.length < LIMITS.configNodes) return;
  let [offset, marks, depth] = [0, 0, 0];
  for (const token of new Lexer().lex(source.text)) {
    const type = CST.tokenType(token) ?? '';
    if (/^flow-(map|seq)/.test(type)) depth += type.endsWith('start') ? 1 : -1;
    if (!['', 'space', 'newline', 'comment'].includes(type)) marks++;
    if (marks > MARKS_PER_VALUE * LIMITS.configNodes || depth > LIMITS.configDepth)
      throw tooLarge(source.placeOf(offset, offset + 1));
    if (![CST.SCALAR, CST.DOCUMENT, CST.FLOW_END].includes(token)) offset += token.length;
  }
}

function syntaxProblem({ code, message, pos: [start, end] }: YAMLError, source: SourceText): Problem {
  const wordEnd = start + source.text.slice(start).search(/[\s:,}]|$/);
  const place = source.placeOf(start, Math.max(end, wordEnd));
  const slip = source.text.startsWith('//', start) ? 'A comment in a config starts with #' : undefined;
  return {
    severity: 'error',
    code: 'yaml',
    message: slip ?? PLAIN_WORDS[code] ?? `This is not valid YAML: ${message}`,
    ...place,
  };
}

class TreeBuilder {
  private nodes = 0;
  /** By alias. The parser would search the whole document for each. */
  private readonly targets = new Map<unknown, unknown>();

  constructor(
    document: Document,
    private readonly source: SourceText,
  ) {
    const anchored = new Map<string, unknown>();
    visit(document, {
      Node: (_, node) => {
        if (isAlias(node)) this.targets.set(node, anchored.get(node.source));
        else if (node.anchor) anchored.set(node.anchor, node);
      },
    });
  }

  build(node: unknown, fallback: Place, depth: number): ConfigNode {
    const range = isNode(node) ? node.range : undefined;
    const place = range && depth > 0 ? this.source.placeOf(range[0], range[1]) : fallback;
    if (++this.nodes > LIMITS.configNodes || depth > LIMITS.configDepth) throw tooLarge(place);
    if (isAlias(node)) {
      const target = this.targets.get(node);
      if (!target) throw inputError('yaml', `No anchor &${node.source} comes before this alias`, place);
      return this.build(target, place, depth + 1);
    }
    if (isSeq(node)) return { value: node.items.map((item) => this.build(item, place, depth + 1)), place };
    if (isMap(node)) return { value: this.buildMap(node.items, place, depth + 1), place };
    if (!isScalar(node) || (node.value === null && !node.source)) return { value: null, place, isBlank: true };
    return { value: scalarOf(node.value, node.source), place };
  }

  private buildMap(pairs: { key: unknown; value: unknown }[], place: Place, depth: number): ConfigMap {
    const own: ConfigMap = new Map();
    const merged: ConfigMap = new Map();
    for (const pair of pairs) {
      const keyPlace = this.build(pair.key, place, depth).place;
      const name = isScalar(pair.key) ? pair.key.source : undefined;
      if (!name || name === '__proto__') throw inputError('yaml', `${quoted(name ?? '')} cannot be a key`, keyPlace);
      if (own.has(name)) throw inputError('yaml', 'This key is given twice; remove one', keyPlace);
      const child = this.build(pair.value, keyPlace, depth);
      if (name === '<<' && child.value instanceof Map) for (const entry of child.value) merged.set(...entry);
      else own.set(name, { ...child, keyPlace });
    }
    return new Map([...merged, ...own]);
  }
}

function scalarOf(value: unknown, written: string | undefined): Scalar {
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : written;
  const isPlain =
    value === null || typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean';
  return isPlain ? value : written;
}
