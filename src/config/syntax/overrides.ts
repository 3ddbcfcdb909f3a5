import { InputError, inputError } from '../../base/problem';
import { SourceText } from './source-text';
import type { ConfigNode, Place } from './tree';
import { readYaml } from './yaml';

/** Reads `caches.L1D.ways=4` as a config that sets that one key. */
export function readOverride(assignment: string): ConfigNode {
  const place: Place = { file: `--set ${assignment}` };
  const [, dottedPath = '', text = ''] = /^([^=]*)=(.*)$/s.exec(assignment) ?? [];
  const path = dottedPath.trim().split('.');
  if (path.some((step) => step === '' || step === '__proto__') || text.trim() === '') {
    throw inputError('usage', 'Expected a key and a value, as in caches.L1D.ways=4', place);
  }
  return path.reduceRight<ConfigNode>(
    (child, step) => ({ value: new Map([[step, { ...child, keyPlace: place }]]), place }),
    placedAt(readValue(text, place), place),
  );
}

function readValue(text: string, place: Place): ConfigNode {
  try {
    return readYaml(new SourceText('', text));
  } catch (error) {
    throw error instanceof InputError ? inputError('yaml', error.message, place) : error;
  }
}

function placedAt({ value, isBlank }: ConfigNode, place: Place): ConfigNode {
  const node = { place, keyPlace: place, isBlank };
  if (value instanceof Map)
    return { ...node, value: new Map([...value].map(([name, child]) => [name, placedAt(child, place)])) };
  return { ...node, value: Array.isArray(value) ? value.map((item) => placedAt(item, place)) : value };
}
