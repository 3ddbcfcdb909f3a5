// The XML config of Almheidat's simulator (2013), read into the same tree as YAML.
import { parseXml, XmlElement, XmlError } from '@rgrove/parse-xml';
import { LIMITS } from '../../base/limits';
import { InputError, inputError, type Problem } from '../../base/problem';
import { closestWord } from '../../base/suggest';
import { formatCount, listOf, quoted } from '../../base/words';
import type { SourceText } from './source-text';
import type { ConfigMap, ConfigNode, Place } from './tree';

interface ElementShape {
  required?: string[];
  optional?: string[];
  children?: string[];
}

const SHAPES: Record<string, ElementShape> = {
  simulator: { required: ['address_width', 'block_size'], children: ['cores', 'caches'] },
  cores: { children: ['core'] },
  core: { required: ['id'] },
  caches: { children: ['private_cache', 'shared_cache'] },
  private_cache: { children: ['cache'] },
  shared_cache: { children: ['cache'] },
  cache: {
    required: ['level', 'cache_size', 'cache_structure', 'cache_hierarchy'],
    optional: ['associativity', 'replacement_policy'],
  },
};

export function readXml(source: SourceText): ConfigNode {
  const reader = new XmlReader(source);
  const tree = reader.read(parseRoot(source));
  if (reader.problems.length > 0) throw new InputError(reader.problems);
  return tree;
}

export function parseRoot(source: SourceText): XmlElement {
  if (source.text.split(/[<=]/, LIMITS.configNodes + 1).length > LIMITS.configNodes)
    throw inputError(
      'limit',
      `The config is over the limit of ${formatCount(LIMITS.configNodes)} values`,
      source.placeOf(0, 1),
    );
  try {
    // A declaration may not follow blanks, but people save it so.
    const text = source.text.replace(/^\s+<\?xml[^>]*>/, (declaration) => declaration.replace(/\S/g, ' '));
    const { root } = parseXml(text, { includeOffsets: true });
    if (root?.name === 'simulator') return root;
    throw inputError(
      'xml',
      'The root element must be <simulator>, in lower case',
      source.placeOf(root?.start ?? 0, root?.end ?? 0),
    );
  } catch (error) {
    if (error instanceof RangeError)
      throw inputError('limit', 'The elements are nested too deeply', source.placeOf(0, 1));
    if (!(error instanceof XmlError)) throw error;
    throw inputError(
      'xml',
      `This is not valid XML: ${error.message.split(' (line ')[0]}`,
      source.placeOf(error.pos, error.pos + 1),
    );
  }
}

export function elementsIn(parent: XmlElement, ...path: string[]): XmlElement[] {
  const children = parent.children.filter((child) => child instanceof XmlElement);
  if (path.length === 0) return children;
  const matching = children.filter(({ name }) => name === path[0]);
  return path.length === 1 ? matching : matching.flatMap((child) => elementsIn(child, ...path.slice(1)));
}

class XmlReader {
  readonly problems: Problem[] = [];

  constructor(private readonly source: SourceText) {}

  read(root: XmlElement): ConfigNode {
    this.checkShape(root);
    const place = this.placeOf(root);
    const cores = elementsIn(root, 'cores', 'core').flatMap((core) => this.attribute(core, 'id') ?? []);
    const shared = elementsIn(root, 'caches', 'shared_cache', 'cache');
    const all = [...elementsIn(root, 'caches', 'private_cache', 'cache'), ...shared];
    if (cores.length === 0) this.complain('<cores> needs at least one <core id="c0" />', place);
    if (all.length === 0) this.complain('<caches> needs a <cache> in <private_cache> or <shared_cache>', place);

    const caches: ConfigMap = new Map();
    for (const cache of all) {
      const level = this.attribute(cache, 'level');
      const name = `L${typeof level?.value === 'number' ? level.value : caches.size + 1}`;
      if (caches.has(name)) this.complain(`Another cache is already at level ${name.slice(1)}`, level?.place ?? place);
      caches.set(name, this.readCache(cache, shared.includes(cache)));
    }
    const coherence = {
      protocol: { value: 'msi', place },
      by: { value: shared.length > 0 ? 'directory' : 'snooping', place },
    };
    return mapNode(place, {
      cores: { value: cores, place },
      addressBits: this.attribute(root, 'address_width'),
      line: this.attribute(root, 'block_size'),
      coherence: mapNode(place, coherence),
      caches: { value: caches, place },
    });
  }

  private readCache(cache: XmlElement, isShared: boolean): ConfigNode {
    const place = this.placeOf(cache);
    const hierarchy = this.word(cache, 'cache_hierarchy', ['inclusive', 'non-inclusive', 'exclusive', 'none']);
    return mapNode(place, {
      level: this.attribute(cache, 'level'),
      size: this.attribute(cache, 'cache_size'),
      ways: this.readWays(cache),
      replacement: this.attribute(cache, 'replacement_policy'),
      shared: isShared ? { value: true, place } : undefined,
      inclusion: hierarchy?.value === 'none' ? undefined : hierarchy,
    });
  }

  private readWays(cache: XmlElement): ConfigNode | undefined {
    const structure = this.word(cache, 'cache_structure', ['DM', 'FA', 'SA']);
    const ways = this.attribute(cache, 'associativity');
    if (!structure) return undefined;
    if (structure.value === 'SA' && !ways)
      this.complain('A set-associative cache needs an associativity', structure.place);
    if (structure.value === 'DM' && ways && ways.value !== 1)
      this.complain('A direct-mapped cache has one way; use SA', ways.place);
    return structure.value === 'SA' ? ways : { ...structure, value: structure.value === 'DM' ? 1 : 'full' };
  }

  private checkShape(element: XmlElement): void {
    const { required = [], optional = [], children = [] } = SHAPES[element.name];
    for (const name of required.filter((each) => !Object.hasOwn(element.attributes, each))) {
      this.complain(`<${element.name}> needs the attribute ${name}`, this.placeOf(element));
    }
    const known = [...required, ...optional];
    for (const name of Object.keys(element.attributes).filter(
      (each) => !known.includes(each) && !/^(xmlns|xsi:)/.test(each),
    )) {
      this.complain(
        unknown('attribute', name, known),
        this.attribute(element, name)?.keyPlace ?? this.placeOf(element),
      );
    }
    for (const child of elementsIn(element)) {
      if (children.includes(child.name)) this.checkShape(child);
      else this.complain(unknown('element', child.name, children), this.placeOf(child));
    }
  }

  /** The parser gives offsets for elements only, so an attribute is found again in its tag. */
  private attribute(element: XmlElement, name: string): ConfigNode | undefined {
    if (!Object.hasOwn(element.attributes, name)) return undefined;
    const text = element.attributes[name].trim();
    const tag = this.source.text.slice(element.start, element.end);
    for (const { 0: whole, 1: written, 2: quotedValue, index } of tag.matchAll(
      /(?<=\s)([^\s=]+)\s*=\s*("[^"]*"|'[^']*')/g,
    )) {
      if (written !== name) continue;
      const [start, end] = [element.start + index, element.start + index + whole.length];
      const place = this.source.placeOf(end - quotedValue.length + 1, end - 1);
      return {
        value: /^\d{1,15}$/.test(text) ? Number(text) : text,
        place,
        keyPlace: this.source.placeOf(start, start + name.length),
        writtenKey: name,
      };
    }
    return undefined;
  }

  private word(element: XmlElement, name: string, words: string[]): ConfigNode | undefined {
    const node = this.attribute(element, name);
    if (!node) return undefined;
    const value = words.find((word) => word.toLowerCase() === element.attributes[name].trim().toLowerCase());
    if (value) return { ...node, value };
    this.complain(`${name} must be ${listOf(words)}, not ${quoted(element.attributes[name])}`, node.place);
    return undefined;
  }

  private placeOf({ start, name }: XmlElement): Place {
    return this.source.placeOf(start + 1, start + 1 + name.length);
  }

  private complain(message: string, place: Place): void {
    this.problems.push({ severity: 'error', code: 'xml', message, ...place });
  }
}

function mapNode(place: Place, entries: Record<string, ConfigNode | undefined>): ConfigNode {
  const present = Object.entries(entries).flatMap(([name, node]) => (node ? [[name, node] as const] : []));
  return { value: new Map(present), place, keyPlace: place };
}

function unknown(kind: string, name: string, known: string[]): string {
  const suggestion = closestWord(name, known);
  const advice = suggestion
    ? `Did you mean ${suggestion}?`
    : known.length > 0
      ? `Expected ${listOf(known)}`
      : 'None belongs here';
  return `Unknown ${kind} ${quoted(name)}. ${advice}`;
}
